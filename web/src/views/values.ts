// What a number line shows, from the result of the whole problem or of one clique.
import { allEqual, toNumber } from "../lib/format";
import type { CliqueResult, Cone, Equivalence, Interval, Result, Value } from "../protocol";

/** The solver's own tolerance: values closer than this, relative to max(1, size), are one. */
export const TOLERANCE = 1e-6;

export interface Values extends Record<Cone, Interval> {
  equivalence: Equivalence;
  maximize?: boolean;
  /** How each value was got. */
  methods?: Partial<Record<Cone, string>>;
}

const CHORDAL = { dnn: "a chordal bound was computed, which is only a bound on the DNN value" };

const onlyBounded = ({ eta, method }: CliqueResult): boolean => eta === null && method === "chordal bound";

const exactly = (value: Value): Interval => ({ lower: value, upper: value });

/** A bracket within the tolerance is the value at its feasible end. */
function closed(interval: Interval, maximize = false): Interval {
  const [lower, upper] = [toNumber(interval.lower), toNumber(interval.upper)];
  const narrow = Number.isFinite(upper - lower) && upper - lower <= TOLERANCE * Math.max(1, Math.abs(upper));
  return narrow ? exactly(maximize ? interval.lower : interval.upper) : interval;
}

export function wholeValues(result: Result): Values {
  const { equivalence, maximize } = result;
  const methods = { ...result.methods, ...(result.cliques?.some(onlyBounded) && result.dnn === null && CHORDAL) };
  const dnn = (result.dnn === null && result.dnn_range) || exactly(result.dnn);
  // Where the three are equal, the width of the CPP bracket is only rounding.
  const cpp = allEqual(equivalence) && result.dnn !== null ? dnn : closed(result.cpp, maximize);
  return { dnn, cpp, qop: qopInterval(result), equivalence, maximize, methods };
}

export function cliqueValues(clique: CliqueResult): Values {
  const { eta, cpp, qop, equivalence } = clique;
  const dnn = exactly(eta);
  if (allEqual(equivalence) && eta !== null) return { dnn, cpp: dnn, qop: dnn, equivalence };
  return { dnn, cpp: closed(cpp), qop: closed(qop), equivalence, methods: onlyBounded(clique) ? CHORDAL : {} };
}

function qopInterval({ status, objective, bound, maximize }: Result): Interval {
  if (status === "optimal") return exactly(objective);
  if (status === "infeasible" || status === "unbounded") {
    return exactly((status === "infeasible") === Boolean(maximize) ? "-inf" : "inf");
  }
  return maximize ? { lower: objective, upper: bound } : { lower: bound, upper: objective };
}
