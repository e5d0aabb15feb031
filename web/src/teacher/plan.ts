// The form that makes an assignment, or edits one.
import "./plan.css";
import { convert, fetchSource, once, Refusal } from "../api";
import type { Solutions } from "../exercise/protocol";
import { fetchExamples } from "../learn/examples";
import { byId, fill, html, setText } from "../lib/dom";
import { saveFile, stemOf } from "../lib/files";
import { messageOf, plural } from "../lib/format";
import {
  createAssignment,
  editAssignment,
  fetchKinds,
  fetchPlan,
  type Item,
  OWN,
  type Plan,
  type Running,
} from "./api";
import { confirmLoss } from "./confirm";
import { type Draft, draftOf, draftSlot, fileStem, planFile, readPlanFile, readRoster } from "./draft";
import { mountItems, presetItems } from "./items";
import { goTo } from "./place";
import { drawRemembered, remember } from "./remembered";
import { readClosing, toInput, warnOfMove } from "./time";

const LARGEST_FILE = 2 ** 20;

/** The heading and the button of the question that each kind of harmful edit raises. */
const HARMS: Record<string, [string, string]> = {
  deletes_work: ["This deletes students’ work", "Delete their answers and marks"],
  ends_questions: ["This ends questions that students are trying", "End those questions"],
  changes_marks: ["This changes marks already earned", "Rescale the marks"],
};

const complain = (text: string) => setText(byId("plan-error"), text);
const field = (name: string) => byId<HTMLInputElement>(`plan-${name}`);

/** Puts a stored instance's text in the place of its id, so that the plan can be edited and works on any server. */
async function withText({ instance, ...item }: Item): Promise<Item> {
  if (!instance) return item;
  const source = await fetchSource(instance);
  const algebra = source.filename.endsWith(".qop") && !source.problem;
  const text = algebra ? source.text : await (await convert(source, "qop")).text();
  return { ...item, kind: OWN, title: item.title ?? stemOf(source.filename), text };
}

async function offerExamples(add: (item: Item) => void): Promise<void> {
  const examples = await fetchExamples();
  const options = (label: string) =>
    examples.filter(({ group }) => group === label).map(({ slug, title }) => html("option", { value: slug }, [title]));
  fill(
    field("example"),
    [...new Set(examples.map(({ group }) => group))].map((label) => html("optgroup", { label }, options(label))),
  );
  byId("plan-add").addEventListener("click", () => {
    const example = examples.find(({ slug }) => slug === field("example").value);
    if (example) add({ kind: OWN, title: example.title, text: example.text });
  });
}

async function mountForm() {
  const kinds = await fetchKinds();
  const items = mountItems(kinds, changed);
  const submit = byId<HTMLButtonElement>("plan-create");
  let editing: Running | undefined;
  const kept = () => draftSlot(editing?.board.assignment.code);

  function countRoster(): void {
    const { roster: members } = readRoster(field("roster").value);
    const numbered = members.filter(({ studentId }) => studentId).length;
    setText(
      byId("plan-roster-count"),
      members.length ? `${plural(members.length, "student")}, ${numbered} with a number.` : "",
    );
  }

  function changed(): void {
    complain("");
    countRoster();
    const [title = "", attempts = "", closes = "", solutions, roster] = [
      "title",
      "attempts",
      "closes",
      "solutions",
      "roster",
    ].map((name) => field(name).value);
    kept().set({ title, attempts, closes, solutions, roster, askId: field("ask").checked, items: items.get() });
  }

  async function show({
    items: list,
    askId = false,
    solutions = "finished",
    roster = "",
    ...texts
  }: Draft): Promise<void> {
    items.set(await Promise.all(list.map(withText)));
    for (const [name, value] of Object.entries({ ...texts, solutions, roster })) field(name).value = value;
    field("ask").checked = askId;
    byId<HTMLDetailsElement>("plan-who").open = askId || roster !== "";
    countRoster();
  }

  function read(closesAt: string | null): Plan {
    if (items.get().length === 0) throw new Error("Choose at least one question.");
    return {
      title: field("title").value.trim() || field("title").placeholder,
      attempts: Number(field("attempts").value),
      closesAt,
      solutions: (field("solutions").value || undefined) as Solutions | undefined,
      askId: field("ask").checked,
      ...readRoster(field("roster").value),
      items: items.get(),
    };
  }

  async function save({ secret, board }: Running): Promise<string | undefined> {
    const { closesAt } = board.assignment;
    const untouched = closesAt && toInput(new Date(closesAt)) === field("closes").value;
    const plan = read(untouched ? closesAt : readClosing(field("closes")));
    try {
      await editAssignment(secret, plan, false);
    } catch (error) {
      const harm = error instanceof Refusal && HARMS[error.code];
      if (!harm) throw error;
      if (!(await confirmLoss(harm[0], messageOf(error), harm[1]))) return;
      await editAssignment(secret, plan, true);
    }
    return secret;
  }

  async function create(): Promise<string> {
    const { secret, assignment } = await createAssignment(read(readClosing(field("closes"))));
    remember(secret, assignment);
    return secret;
  }

  function leave(secret?: string): void {
    kept().set(undefined);
    goTo({ secret }, editing ? "replaceState" : "pushState");
  }

  const label = () => (editing ? "Save the changes" : "Create the assignment");
  byId("plan-settings").addEventListener("input", changed);
  byId("plan-cancel").addEventListener("click", () => leave(editing?.secret));
  byId("plan").addEventListener("submit", async (event) => {
    event.preventDefault();
    complain("");
    submit.disabled = true;
    // The server solves a teacher's own problems first, which can take seconds.
    setText(submit, editing ? "Saving…" : "Creating…");
    const secret = await (editing ? save(editing) : create()).catch((error) => complain(messageOf(error)));
    setText(submit, label());
    submit.disabled = false;
    if (secret) leave(secret);
  });
  byId("plan-save").addEventListener("click", () => {
    try {
      const plan = read(null);
      saveFile(`${fileStem(plan.title)}-plan.json`, planFile(plan));
    } catch (error) {
      complain(messageOf(error));
    }
  });
  byId("plan-load").addEventListener("click", () => field("file").click());
  field("file").addEventListener("change", async () => {
    const file = field("file").files?.[0];
    try {
      if (!file) return;
      if (file.size > LARGEST_FILE) throw new Error("It is larger than 1 MB.");
      await show({
        ...draftOf(readPlanFile(await file.text())),
        closes: field("closes").value,
        roster: field("roster").value,
      });
      changed();
    } catch (error) {
      complain(`${file?.name} is not a plan. ${messageOf(error)}`);
    }
    field("file").value = "";
  });
  offerExamples(items.add).catch((error) => complain(`The examples did not load. ${messageOf(error)}`));

  return async (running?: Running) => {
    editing = running;
    setText(submit, label());
    const linked = !running && new URLSearchParams(location.search).get("instance");
    const fresh = async () =>
      running ? fetchPlan(running.secret) : { title: "", attempts: 3, items: linked ? [] : presetItems(kinds) };
    await show(kept().get() ?? draftOf(await fresh()));
    warnOfMove(field("closes"), running?.board.assignment.expiresAt ?? null);
    if (!linked) return;
    try {
      items.add(await withText({ kind: OWN, instance: linked }));
      history.replaceState(null, "", location.pathname);
    } catch (error) {
      complain(`The problem was not added. ${messageOf(error)}`);
    }
  };
}

const form = once(mountForm);

/** Fills the form for a new assignment, or for an edit of a running one. */
export async function openPlan(running?: Running): Promise<void> {
  const heading = running ? "Edit the assignment" : "Set an assignment";
  document.title = `${running ? heading : "Teach"} · cliquelab`;
  setText(byId("plan-heading"), heading);
  byId("planning").toggleAttribute("data-editing", Boolean(running));
  drawRemembered();
  complain("");
  // What the form held before must not be sent in this one's name.
  byId("plan").inert = field("create").disabled = true;
  try {
    await (await form())(running);
    byId("plan").inert = field("create").disabled = false;
  } catch (error) {
    complain(`${messageOf(error)} Reload the page to try again.`);
  }
}
