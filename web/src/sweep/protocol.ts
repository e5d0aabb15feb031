// The JSON of server/sweep.go.
import type { Equivalence, Interval, Result } from "../protocol";

export interface Parameter {
  name: string;
  value: number;
  /** Where the value stands in the text: in bytes from the server, and in UTF-16 units in a Reading. */
  start: number;
  end: number;
  min?: number;
  max?: number;
  step?: number;
  integer?: boolean;
}

export interface Typeset {
  mathml: string;
  parameters: Parameter[];
}

export interface SweepPoint {
  at: number;
  status: Result["status"];
  qop: Interval;
  cpp: Interval;
  dnn: Interval;
  equivalence: Equivalence;
  /** At how many of the `cliques` each rule holds. With 0 cliques that is not known. */
  rules: Record<string, number>;
  cliques: number;
  note?: string;
}

/** Somewhere between `from` and `to` the "gap", a rule, or being "infeasible" or "unbounded" begins or ends. */
export interface Change {
  what: string;
  begins: boolean;
  from: number;
  to: number;
}

export interface Span {
  from: number;
  to: number;
}

export interface Sweep extends Span {
  parameter: string;
  integer: boolean;
  points: SweepPoint[];
  changes: Change[];
  stopped: boolean;
}
