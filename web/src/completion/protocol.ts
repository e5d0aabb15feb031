// The JSON of docs/completion.md. Nodes count from 1, and an exact number is a string.
import type { Source } from "../protocol";

export interface Entry {
  i: number;
  j: number;
  value: string;
}

export interface Factor {
  rows: number[];
  values: number[][];
  residual: number;
  other?: boolean;
}

/** What is known of one matrix: a clique's, or the whole. */
export interface Positivity {
  cp: "yes" | "no" | "unknown";
  cpText: string;
  factor?: Factor;
}

export interface Step extends Positivity {
  index: number;
  nodes: number[];
  separator: number;
  filled: number;
  text: string;
  eigenvalues: number[] | null;
  soFar?: number[] | null;
}

export interface MatrixWindow {
  rows: number[];
  columns: number[];
  values: number[][];
  exact?: string[][];
  given: boolean[][];
  step: number[][];
}

export interface Completed extends Positivity {
  status: "completed";
  message: string;
  order: number[];
  stepCount: number;
  steps: Step[];
  window: MatrixWindow;
  eigenvalues: number[] | null;
  eigenvaluesOf: "matrix" | "window";
  rank?: number;
}

export interface Failure {
  nodes: number[];
  kind: "negative" | "indefinite" | "separated";
  text: string;
  entry?: Entry;
  vector?: string[];
  matrix?: string[][];
  value?: string;
}

export type Completion =
  Completed | { status: "not-dnn" | "impossible" | "unknown" | "unavailable"; message: string; failure?: Failure };

export interface Counterexample {
  status: "found";
  message: string;
  kind: "cycle" | "diamond";
  witness: number[];
  entries: Entry[];
  cliques: { nodes: number[]; factor: string[][] }[] | null;
  cliquesOmitted?: boolean;
  forced: Entry;
  reasons: { nodes: number[] | null; edges: [number, number][] | null; text: string }[];
}

export interface Gap extends Source {
  notes: string[] | null;
  nodes: string[];
  copositive: (string | number)[][];
  matrix: (string | number)[][];
  product: string | number;
  point: (string | number)[];
  reasons: string[];
}
