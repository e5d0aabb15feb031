// The JSON of solver/event.go, result.go and value.go. Nodes count from 1 and cliques from 0.

/** A number that may be infinite, or unknown (null). */
export type Value = number | "inf" | "-inf" | null;
export type Edge = [number, number];
export type Cone = "dnn" | "cpp" | "qop";
export type Equivalence = "theorem" | "observed" | "gap" | "unknown";

export interface GraphNode {
  label: string;
  free?: boolean;
  integer?: boolean;
  slack?: boolean;
}

export interface TreeClique {
  /** The separator comes first. */
  nodes: number[];
  separator: number;
  parent: number;
}

/** A bag of the user's own variables. Its separator comes first. */
export interface Bag {
  variables: string[];
  separator: string[];
  parent: number;
  /** In a structure: the lifted node of each variable. */
  nodes?: number[];
  /** In a result: a gap is shown to open here. */
  gap?: boolean;
}

/** a t² + b t + c. */
export interface Parabola {
  a: number;
  b: number;
  c: number;
}

/** What passes between a bag and its parent: solver/result_bags.go. Costs are minimised. */
export interface BagStep {
  index: number;
  kind?: "number" | "table" | "curve" | "none";
  value: Value;
  relaxed: Value;
  chosen?: Value[];
  table?: { at: Value[]; cost: Value; relaxed: Value }[];
  variable?: string;
  pieces?: (Parabola & { from: Value; to: Value })[];
  parabola?: Parabola;
  omitted?: boolean;
  gap?: boolean;
  point?: Value[];
}

/** The graph of a graph file. Its edges index its labels, from 0. */
export interface PosedGraph {
  /** "max-clique", "stable-set", "max-cut", or "sketch" while no problem is posed. */
  problem: string;
  labels: string[];
  edges: Edge[];
  places?: [number, number][];
  weighted?: boolean;
  /** It is too large to draw, and comes without its edges. */
  omitted?: boolean;
}

/** The objective in the user's variables and sense. A product is two indexes of `names` and a coefficient. */
export interface Objective {
  names: string[];
  products: [number, number, number][];
  linear: number[];
}

/** What the page draws beyond the solver's events: server/describe.go. */
export interface Drawn {
  /** The edges that are a term of the objective or of a quadratic constraint. */
  terms?: Edge[];
  posed?: PosedGraph;
  objective?: Objective;
}

export interface Structure extends Drawn {
  name?: string;
  maximize?: boolean;
  nodes: GraphNode[];
  aggregated: Edge[] | null;
  correlative: Edge[] | null;
  fill: Edge[] | null;
  edgesOmitted?: boolean;
  /** In the order of solving: each after all those below it. */
  cliques: TreeClique[];
  /** The tree of bags, where a clique is split. */
  bags?: Bag[];
  /** Why the lifted graph hides that tree. */
  bagsText?: string;
  /** Set by the page: the cliques are the bags, and node 1 is in none and is not drawn. */
  ofBags?: boolean;
}

export interface Monomial {
  coef: Value;
  nodes: number[];
}

export interface Subproblem {
  objective: Monomial[] | null;
  constraints: { terms: Monomial[] | null; sense: "=" | "<=" }[] | null;
  omitted?: boolean;
}

export interface Iteration {
  number: number;
  primal: Value;
  dual: Value;
  gap: Value;
  primalResidual: Value;
  dualResidual: Value;
}

export interface Solution {
  eta: Value;
  etaZero: Value;
  engine?: string;
  iterations: number;
  dimension: number;
  matrix?: Value[][];
  point?: Value[];
}

export interface RuleCheck {
  name: string;
  holds: boolean;
  gives: string;
  conditions: { text: string; holds: boolean; detail?: string }[] | null;
}

export interface PassedUp {
  separator: number;
  eta: Value;
  effect: "add" | "force_zero" | "unbounded" | "unknown";
  before: Value;
  after: Value;
}

export interface PassedDown {
  scale: Value;
  point: Value[];
}

/** The state of the search, for the whole problem and in the user's sense. */
export interface Search {
  objective: Value;
  bound: Value;
  nodes: number;
  open: number;
}

export interface Interval {
  lower: Value;
  upper: Value;
}

export interface CliqueResult {
  nodes: number[];
  separator: number;
  eta: Value;
  rules: string[] | null;
  cpp: Interval;
  qop: Interval;
  equivalence: Equivalence;
  method?: string;
  reason?: string;
}

export interface Result {
  status: "optimal" | "gap" | "infeasible" | "unbounded" | "unknown";
  objective: Value;
  bound: Value;
  x: Record<string, Value> | null;
  dnn: Value;
  /** Where the DNN value lies, if it is not known. */
  dnn_range?: Interval;
  cpp: Interval;
  equivalence: Equivalence;
  cliques: CliqueResult[] | null;
  bags?: Bag[];
  message: string;
  reason: string;
  /** The clique at which a gap opens. */
  blame?: number;
  methods: Record<Cone, string>;
  maximize?: boolean;
  residual: Value;
  exact?: Exact;
  stopped?: boolean;
  /** The point lies so far out that the optimum may not be attained. */
  unattained?: boolean;
  timing: { seconds: number; reused?: number };
}

/** An exactly feasible point and its value, as fractions such as "-5/3". A clique's is "" if it is not known. */
export interface Exact {
  objective: string;
  x: Record<string, string>;
  cliques?: string[];
}

/** An end of a proved interval. The decimal is rounded outward. */
export interface ProvedEnd {
  exact: string;
  decimal: string;
}

/** The answer of server/certificate.go. There is a report only if the exact check has passed. */
export interface Proof {
  proves: "optimum" | "interval" | "bound" | "infeasibility" | "unboundedness" | "nothing";
  report?: { lower: ProvedEnd | null; upper: ProvedEnd | null; matrix?: ProvedEnd; lifted: boolean };
  verdict?: "equal" | "gap";
  inequality?: { form: string; orthant: boolean; atMatrix: number };
  notes: string[];
  certificate?: unknown;
}

export type SolveEvent = { seq: number; clique: number; text?: string } & (
  | { type: "structure"; structure: Structure }
  | { type: "clique_started"; subproblem?: Subproblem }
  | { type: "iteration"; iteration: Iteration }
  | { type: "clique_solved"; solution: Solution }
  | { type: "rule_checked"; rule: RuleCheck }
  | { type: "value_passed_up"; up: PassedUp }
  | { type: "progress"; progress: Search }
  | { type: "solution_passed_down"; down: PassedDown }
  | { type: "bag_passed_up" | "bag_passed_down"; bag: BagStep }
  | { type: "result"; result: Result }
);

/** An error or a warning. Lines and columns count from 1, and are absent or 0 if there is no place. */
export interface Fault {
  code?: string;
  message: string;
  line?: number;
  column?: number;
  /** With the code "choice_needed": the values of `Source.problem` that fit. */
  choices?: string[];
}

/** A variable that is nonnegative only by default, and what that does to a negative bound at `line`. */
export interface Sign {
  variable: string;
  code: "default" | "bound_ignored" | "bounds_cross";
  line?: number;
}

export type SocketMessage =
  | SolveEvent
  | { type: "batch"; events: SolveEvent[]; digest: string }
  | (Drawn & {
      type: "read";
      format: string;
      warnings?: Fault[] | null;
      signs?: Sign[];
      timeLimit: number;
      maxTimeLimit: number;
    })
  | { type: "queued"; place: number }
  | { type: "error"; error: Fault };

/** A problem as its author wrote it. The server tells the format from the name and the text. */
export interface Source {
  filename: string;
  text: string;
  /** What to make of a graph or a bare matrix, and the sense for a matrix. */
  problem?: string;
  maximize?: boolean;
}

export interface Format {
  name: string;
  extension: string;
  title: string;
  writes: boolean;
}
