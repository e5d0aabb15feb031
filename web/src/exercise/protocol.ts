// The JSON of docs/exercises.md and docs/classroom-api.md.

export interface Kind {
  name: string;
  title: string;
  summary: string;
  levels: string[];
}

export interface Graph {
  nodes: { label: string; x: number; y: number; constant?: boolean }[];
  edges: [string, string][] | null;
  cliques?: string[][];
}

export interface Matrix {
  labels: string[];
  cells: string[][];
}

export interface Option {
  value: string;
  label: string;
  nodes?: string[];
}

export interface Field {
  name: string;
  type: "choice" | "choices" | "nodes" | "edges" | "order" | "number";
  label: string;
  options?: Option[];
  initial?: string;
  when?: { field: string; is: string };
}

export interface Question {
  kind: string;
  level: number;
  title: string;
  prompt: string[];
  wording?: string[];
  graph?: Graph;
  algebra?: string;
  matrix?: Matrix;
  fields: Field[];
  hints: number;
}

export type Answer = Record<string, string[]>;

export interface Verdict {
  status: "right" | "wrong" | "unreadable" | "undecided";
  feedback: string;
  field?: string;
  short?: string;
  parts?: Record<string, boolean>;
  partial?: boolean;
}

export interface Solution {
  answer: Answer;
  short: string;
  steps: string[];
  algebra: string;
  plot?: Plot;
}

export interface Plot {
  caption: string;
  points: [number, number][];
  marks: [number, number][];
}

export interface Task {
  number: number;
  title: string;
  question: Question;
  state: "new" | "trying" | "right" | "failed";
  attemptsUsed: number;
  attemptsLeft: number | null;
  hints: string[];
  hintsLeft: number;
  solutionReady: boolean;
  last: { answer: Answer; verdict: Verdict } | null;
  points: number;
  marks: number;
  edition: string;
  renewed: boolean;
}

export type Solutions = "finished" | "closed" | "never";

export interface Work {
  title: string;
  name: string;
  number: number;
  closesAt: string | null;
  closed: boolean;
  tasks: Task[];
  score: number;
  code: string;
  studentId: string;
  marks: number;
  outOf: number;
  partMarks: boolean;
  solutions: Solutions;
  expiresAt: string | null;
}
