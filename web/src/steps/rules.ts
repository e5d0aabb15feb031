import type { RuleCheck } from "../protocol";

const NAMES: Record<string, string> = { small: "Small", burer: "Burer", convex: "Convex", lp: "LP", sign: "Sign" };

/** Why each rule's conditions are enough. */
const REASONS: Record<string, string> = {
  small: "Up to order 4, every doubly nonnegative matrix is completely positive, and such blocks glue at a node.",
  burer: "A feasible completely positive X is a mixture of feasible points and of rays that cost nothing or more.",
  convex: "The separator's column of X is a feasible x, and by convexity it costs no more than X.",
  lp: "Only the diagonal of X matters, so the square roots of its entries make an x that is as good.",
  sign: "The square roots of the diagonal of X make products at least as large as its entries, and that never hurts.",
};

export const ruleName = ({ name }: { name: string }): string => NAMES[name] ?? name;
export const ruleReason = ({ name }: RuleCheck): string => REASONS[name] ?? "";

/** What a clique's rules show between them, as the end of a sentence. */
export function rulesSummary(rules: readonly RuleCheck[]): string {
  const holding = rules.filter(({ holds }) => holds);
  if (holding.length === 0) return "no exactness rule applies, so no theorem says that its three values agree.";
  const names = new Intl.ListFormat("en-GB").format(holding.map(ruleName));
  const subject = holding.length > 1 ? `the ${names} rules apply` : `the ${names} rule applies`;
  const gives = (link: string) => holding.some((rule) => rule.gives.includes(link));
  if (!gives("cpp = dnn")) return `${subject}, so QOP = CPP here; no rule ties the DNN to them.`;
  if (!gives("qop = cpp")) return `${subject}, so CPP = DNN here; no rule ties the QOP to them.`;
  return `${subject}, so the clique itself opens no gap between QOP, CPP and DNN.`;
}
