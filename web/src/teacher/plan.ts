// The form for a new assignment, under the list of those that this device remembers.
import "./plan.css";
import { fetchSource, storeInstance } from "../api";
import { fetchExamples } from "../learn/examples";
import { byId, fill, html, setText } from "../lib/dom";
import { stemOf } from "../lib/files";
import { messageOf } from "../lib/format";
import { createAssignment, fetchKinds } from "./api";
import { confirmLoss } from "./confirm";
import { keepDraft, readDraft } from "./draft";
import { mountPicker, type Picker } from "./picker";
import { goTo } from "./place";
import { forget, type Remembered, remember, remembered } from "./remembered";
import { readClosing } from "./time";

const complain = (text: string) => setText(byId("plan-error"), text);

function rememberedRow({ secret, title, code }: Remembered): HTMLElement {
  // A link would show the secret in the status bar.
  const open = html("button", { type: "button", class: "remembered-open" }, [html("b", {}, [title]), ` ${code}`]);
  open.addEventListener("click", () => goTo({ secret }));
  const drop = html("button", { type: "button", class: "remembered-forget", "aria-label": `Forget ${title}` }, [
    "Forget",
  ]);
  drop.addEventListener("click", async () => {
    const text = "The assignment goes on, but only a copy of its teacher link can open it again.";
    if (await confirmLoss(`Forget “${title}” on this device?`, text, "Forget")) forget(secret);
    drawRemembered();
  });
  return html("li", {}, [open, drop]);
}

function drawRemembered(): void {
  const list = remembered();
  byId("remembered").hidden = list.length === 0;
  fill(byId("remembered-list"), list.map(rememberedRow));
}

async function offerExamples(picker: Picker): Promise<void> {
  const examples = await fetchExamples();
  const select = byId<HTMLSelectElement>("plan-example");
  const options = (label: string) =>
    examples.filter(({ group }) => group === label).map(({ slug, title }) => html("option", { value: slug }, [title]));
  fill(
    select,
    [...new Set(examples.map(({ group }) => group))].map((label) => html("optgroup", { label }, options(label))),
  );
  byId("plan-add").addEventListener("click", async () => {
    const example = examples.find(({ slug }) => slug === select.value);
    try {
      if (example) picker.add({ instance: (await storeInstance(example)).id, title: example.title });
    } catch (error) {
      complain(`The example was not added. ${messageOf(error)}`);
    }
  });
}

async function addLinked(picker: Picker, instance: string): Promise<void> {
  try {
    picker.add({ instance, title: stemOf((await fetchSource(instance)).filename) });
    history.replaceState(null, "", location.pathname);
  } catch (error) {
    complain(`The problem was not added. ${messageOf(error)}`);
  }
}

async function loadForm(): Promise<void> {
  const [title, closes] = [byId<HTMLInputElement>("plan-title"), byId<HTMLInputElement>("plan-closes")];
  const attempts = byId<HTMLSelectElement>("plan-attempts");
  const create = byId<HTMLButtonElement>("plan-create");
  const linked = new URLSearchParams(location.search).get("instance");
  const draft = readDraft();
  if (draft) [title.value, attempts.value, closes.value] = [draft.title, draft.attempts, draft.closes];
  const picker = mountPicker(await fetchKinds(), draft?.items ?? (linked ? [] : undefined), changed);

  function changed(): void {
    complain("");
    keepDraft({ title: title.value, attempts: attempts.value, closes: closes.value, items: picker.items() });
  }

  async function submit(): Promise<void> {
    const items = picker.items();
    if (items.length === 0) throw new Error("Choose at least one question.");
    const { secret, assignment } = await createAssignment({
      title: title.value.trim() || title.placeholder,
      attempts: Number(attempts.value),
      closesAt: readClosing(closes),
      items,
    });
    remember(secret, assignment);
    keepDraft(null);
    goTo({ secret });
  }

  for (const field of [title, attempts, closes]) field.addEventListener("input", changed);
  byId("plan").addEventListener("submit", async (event) => {
    event.preventDefault();
    complain("");
    const label = create.textContent;
    create.disabled = true;
    // The server solves a teacher's own problem first, which can take seconds.
    setText(create, "Creating…");
    await submit().catch((error) => complain(messageOf(error)));
    setText(create, label);
    create.disabled = false;
  });
  if (linked) await addLinked(picker, linked);
  create.disabled = false;
  await offerExamples(picker);
}

/** Returns the function that brings the view up to date. The form loads on its first call. */
export function mountPlan(): () => void {
  let loaded = false;
  return () => {
    document.title = "Teach · cliquelab";
    drawRemembered();
    if (!loaded) loadForm().catch((error) => complain(`${messageOf(error)} Reload the page to try again.`));
    loaded = true;
  };
}
