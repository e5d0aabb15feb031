// The teacher's routes of docs/classroom-api.md.
import { publicRoute, request, send } from "../api";
import type { Kind, Question, Solution, Task } from "../exercise/protocol";

export type Item = { kind: string; level: number } | { instance: string; title: string };

export interface Plan {
  title: string;
  attempts: number;
  closesAt: string | null;
  items: Item[];
}

export interface Assignment {
  title: string;
  code: string;
  attempts: number;
  closesAt: string | null;
  closed: boolean;
  items: { kind: string; level: number; title: string }[];
}

export type State = Task["state"];

export interface Student {
  number: number;
  name: string;
  score: number;
  states: State[];
  attempts: number[];
}

export interface Common {
  text: string;
  students: number;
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
}

export interface Worksheet {
  assignment: Assignment;
  version: number;
  questions: { number: number; title: string; question: Question; solution: Solution }[];
}

export const ASSIGNMENT = "/api/class/assignment";

const json = (method: string, body: unknown, headers = {}): RequestInit => ({
  method,
  headers: { "Content-Type": "application/json", ...headers },
  body: JSON.stringify(body),
});

export const bearer = (secret: string) => ({ Authorization: `Bearer ${encodeURIComponent(secret)}` });

export const fetchKinds = async () => (await request<{ kinds: Kind[] }>("/api/exercises")).kinds;

export const fetchWorksheet = (secret: string, version: number) =>
  request<Worksheet>(`${ASSIGNMENT}/worksheet?version=${version}`, { headers: bearer(secret) });

export const createAssignment = (plan: Plan) =>
  request<{ secret: string; assignment: Assignment }>("/api/class/assignments", json("POST", plan));

export const changeAssignment = (secret: string, change: Partial<Pick<Assignment, "closed" | "closesAt">>) =>
  request<Board>(ASSIGNMENT, json("PATCH", change, bearer(secret)));

export const deleteAssignment = (secret: string) => send(ASSIGNMENT, { method: "DELETE", headers: bearer(secret) });

export const removeStudent = (secret: string, number: number) =>
  send(`${ASSIGNMENT}/students/${number}`, { method: "DELETE", headers: bearer(secret) });

export const fetchTable = async (secret: string, table: string) =>
  (await send(`${ASSIGNMENT}/${table}.csv`, { headers: bearer(secret) })).blob();

/** A QR code as the source of an image. The address is posted, which keeps the join code out of logs. */
export async function fetchQR(url: string): Promise<string> {
  const image = await (await send("/api/class/qr", json("POST", { url }))).text();
  return `data:image/svg+xml,${encodeURIComponent(image)}`;
}

export const joinLink = (code: string) => `${publicRoute("/join").href}#${code}`;
export const teacherLink = (secret: string, path = "/teach") => `${publicRoute(path).href}#${secret}`;
