import { type Child, html } from "../lib/dom";
import type { RuleCheck, Structure } from "../protocol";
import { ruleName, ruleReason } from "./rules";
import { typeset } from "./wording";

/** Each rule with its conditions, those that apply first. If none does, all are open, to show why. */
export function checklists(structure: Structure, rules: readonly RuleCheck[]): Child[] {
  const none = !rules.some(({ holds }) => holds);
  return rules.toSorted((a, b) => Number(b.holds) - Number(a.holds)).map((rule) => checklist(structure, rule, none));
}

function checklist(structure: Structure, rule: RuleCheck, open: boolean): HTMLElement {
  const conditions = (rule.conditions ?? []).map(({ text, holds, detail }) =>
    html("li", {}, [
      html("span", { class: holds ? "holds" : "fails", role: "img", "aria-label": holds ? "Holds" : "Fails" }, [
        holds ? "✓" : "✕",
      ]),
      html("span", {}, [text, detail && html("small", {}, [typeset(detail, structure)])]),
    ]),
  );
  const gives = () => html("span", { class: "gives" }, [rule.gives]);
  const outcome = rule.holds ? [" gives ", gives()] : [" does not apply"];
  const reason = rule.holds ? [ruleReason(rule)] : ["It would give ", gives(), `. ${ruleReason(rule)}`];
  return html("details", { class: "rule", open: open || rule.holds }, [
    html("summary", {}, [ruleName(rule), html("span", {}, outcome)]),
    html("ul", {}, conditions),
    html("p", { class: "note" }, reason),
  ]);
}
