// What a link keeps beside its problem. docs/api.md gives the format; server/internal/linkstate checks the same rules.
import type { Source } from "../protocol";

export const VERSION = 1;
const NAME = /^[A-Za-z][\w.:-]{0,63}$/;
const MOST_OPTIONS = 100;
const LONGEST_OPTION = 4096;
const FARTHEST = 1e9;

/** The last event shown, named by what happens in it. `repeat` counts the like events before it. */
export interface Step {
  type: string;
  clique?: string[];
  rule?: string;
  repeat?: number;
}

export interface LinkState {
  version: typeof VERSION;
  view?: string;
  options?: Record<string, string | number | boolean>;
  pinned?: Record<string, [number, number]>;
  /** A clique, as the labels of its nodes. */
  selection?: string[];
  step?: Step;
}

/** A problem with its state: what a self-contained link or a draft holds. */
export interface Work extends Source {
  state: LinkState;
}

type Fields = Record<string, unknown>;

/** MIGRATIONS[v] turns a state of version v into one of version v + 1. Stored states are never rewritten. */
const MIGRATIONS: Record<number, (state: Fields) => Fields> = {};

const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isText = (value: unknown): value is string => typeof value === "string";
const isName = (value: unknown) => isText(value) && NAME.test(value);
const isLabels = (value: unknown) => Array.isArray(value) && value.every(isText);
const isCount = (value: unknown): value is number => Number.isInteger(value) && Number(value) >= 0;
const isPlace = (value: unknown) =>
  Array.isArray(value) && value.length === 2 && value.every((x) => typeof x === "number" && Math.abs(x) <= FARTHEST);
const isOption = ([key, value]: [string, unknown]) =>
  isName(key) &&
  (typeof value === "boolean" || Number.isFinite(value) || (isText(value) && new Blob([value]).size <= LONGEST_OPTION));

const CHECKS: Record<string, (value: unknown) => boolean> = {
  view: isName,
  options: (all) => isFields(all) && Object.keys(all).length <= MOST_OPTIONS && Object.entries(all).every(isOption),
  pinned: (all) => isFields(all) && Object.values(all).every(isPlace),
  selection: isLabels,
  step: (step) =>
    isFields(step) &&
    isName(step.type) &&
    isLabels(step.clique ?? []) &&
    isText(step.rule ?? "") &&
    isCount(step.repeat ?? 0),
};

/** Brings a state of any earlier version up to this one. */
function migrate(state: Fields): Fields {
  const { version } = state;
  if (version === VERSION) return state;
  if (!isCount(version)) throw new Error("It has no version.");
  const next = MIGRATIONS[version];
  if (!next) throw new Error(`It has version ${version}, and this cliquelab reads up to version ${VERSION}.`);
  return migrate({ ...next(state), version: version + 1 });
}

/** Checks a state from outside. A failure is an Error whose message is fit to show. */
export function readState(value: unknown): LinkState {
  if (!isFields(value)) throw new Error("It holds no state.");
  const state = migrate(value);
  for (const [field, check] of Object.entries(CHECKS)) {
    if (state[field] !== undefined && !check(state[field])) throw new Error(`Its field "${field}" is not valid.`);
  }
  return state as unknown as LinkState;
}

export function readWork(value: unknown): Work {
  if (!isFields(value) || !isText(value.filename) || !isText(value.text)) throw new Error("It holds no problem.");
  const pose = {
    ...(isText(value.problem) && { problem: value.problem }),
    ...(value.maximize === true && { maximize: true }),
  };
  return { filename: value.filename, text: value.text, ...pose, state: readState(value.state) };
}
