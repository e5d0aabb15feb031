// The teacher's routes of docs/classroom-api.md.
import { once, publicRoute, request, send } from "../api";
import type { Answer, Kind, Question, Solution, Solutions, Task, Verdict, Work } from "../exercise/protocol";

export const OWN = "instance";

export interface Item {
  id?: number;
  kind: string;
  level?: number;
  title?: string;
  points?: number;
  wording?: string;
  text?: string;
  instance?: string;
}

export interface Member {
  studentId?: string;
  name: string;
}

export interface Plan {
  title: string;
  attempts: number;
  closesAt?: string | null;
  solutions?: Solutions;
  askId?: boolean;
  roster?: Member[];
  rosterLines?: number[];
  items: Item[];
}

export interface Assignment {
  title: string;
  code: string;
  attempts: number;
  closesAt: string | null;
  closed: boolean;
  items: { id: number; kind: string; level: number; title: string; points: number; wording?: string }[];
  outOf: number;
  solutions: Solutions;
  expiresAt: string | null;
}

export type State = Task["state"];

export interface Student {
  number: number;
  name: string;
  states: State[];
  attempts: number[];
  marks: number;
  earned: number[];
  studentId?: string;
  rosterName?: string;
  rosterId?: string;
  unlisted?: boolean;
  misnamed?: boolean;
  twin?: number;
  sharesId?: number;
  extendedTo?: string;
}

export interface Common {
  text: string;
  students: number;
  example: number;
}

export interface Tally extends Record<State, number> {
  number: number;
  title: string;
  firstTry: number;
  hints: number;
  mistakes: Common[];
  wrongAnswers: Common[];
}

export interface Board {
  assignment: Assignment;
  students: Student[];
  questions: Tally[];
  absent: Member[];
}

/** An assignment that is open in this page. */
export interface Running {
  secret: string;
  board: Board;
}

export interface Sample {
  number: number;
  title: string;
  question: Question;
  solution: Solution;
}

export interface Worksheet {
  assignment: Assignment;
  version: number;
  questions: Sample[];
}

export interface Round {
  question: Question;
  solution: Solution;
  attempts: { answer: Answer; verdict: Verdict; at: string; marks: number }[];
}

export interface Review extends Work {
  extendedTo: string | null;
  tasks: (Task & Round & { earlier: Round[] })[];
}

type Created = { secret: string; assignment: Assignment };

const ASSIGNMENT = "/api/class/assignment";
const student = (number: number, action = "") => `${ASSIGNMENT}/students/${number}${action}`;

export const fetchKinds = once(async () => (await request<{ kinds: Kind[] }>("/api/exercises")).kinds);
export const fetchSample = (json: Item) => request<Sample>("/api/class/preview", { json });
export const createAssignment = (json: Plan) => request<Created>("/api/class/assignments", { json });

export const fetchBoard = (secret: string, signal: AbortSignal) => request<Board>(ASSIGNMENT, { secret, signal });
export const fetchPlan = (secret: string) => request<Plan>(`${ASSIGNMENT}/plan`, { secret });
export const fetchWorksheet = (secret: string, version: number) =>
  request<Worksheet>(`${ASSIGNMENT}/worksheet?version=${version}`, { secret });
export const fetchFile = async (secret: string, name: string) =>
  (await send(`${ASSIGNMENT}/${name}`, { secret })).blob();

export const editAssignment = (secret: string, json: Plan, confirm: boolean) =>
  request<Board>(`${ASSIGNMENT}/plan?confirm=${confirm}`, { method: "PUT", json, secret });
export const changeAssignment = (
  secret: string,
  json: Partial<Pick<Assignment, "closed" | "closesAt" | "solutions" | "expiresAt">>,
) => request<Board>(ASSIGNMENT, { method: "PATCH", json, secret });
export const copyAssignment = (secret: string) => request<Created>(`${ASSIGNMENT}/copy`, { method: "POST", secret });
export const deleteAssignment = (secret: string) => send(ASSIGNMENT, { method: "DELETE", secret });

export const fetchReview = (secret: string, number: number) => request<Review>(student(number), { secret });
export const amendStudent = (
  secret: string,
  number: number,
  json: Partial<Pick<Review, "name" | "studentId" | "extendedTo">>,
) => request<Review>(student(number), { method: "PATCH", json, secret });
export const mergeStudents = (secret: string, number: number, twin: number) =>
  request<Review>(student(number, "/merge"), { json: { twin }, secret });
export const resetQuestion = (secret: string, number: number, question: number) =>
  request<Review>(student(number, "/reset"), { json: { question }, secret });
export const relinkStudent = (secret: string, number: number, revoke: boolean) =>
  request<{ secret: string }>(student(number, "/link"), { json: { revoke }, secret });
export const removeStudent = (secret: string, number: number) => send(student(number), { method: "DELETE", secret });

export const joinLink = (code: string) => `${publicRoute("/join").href}#${code}`;
export const secretLink = (secret: string, path = "/teach") => `${publicRoute(path).href}#${secret}`;
