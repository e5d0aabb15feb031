import { byId, setText } from "../lib/dom";
import { messageOf } from "../lib/format";
import { readClosing, toInput, warnOfMove } from "./time";

/** Asks before something that cannot be undone. Cancel has the focus. */
export function confirmLoss(title: string, text: string, action: string): Promise<boolean> {
  const dialog = byId<HTMLDialogElement>("confirm");
  setText(byId("confirm-title"), title);
  setText(byId("confirm-text"), text);
  setText(byId("confirm-yes"), action);
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => resolve(dialog.returnValue === "yes"), { once: true });
  });
}

/** Shows a dialog's form until `save` succeeds or the teacher cancels. `save` gets the value of the button pressed. */
export function ask(id: string, save: (pressed: string) => Promise<unknown>): Promise<void> {
  const [dialog, error] = [byId<HTMLDialogElement>(id), byId(`${id}-error`)];
  let saving = false;
  setText(error, "");
  dialog.onsubmit = async (event) => {
    event.preventDefault();
    if (saving) return;
    saving = true;
    await save((event.submitter as HTMLButtonElement | null)?.value ?? "").then(
      () => dialog.close(),
      (failure) => setText(error, messageOf(failure)),
    );
    saving = false;
  };
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(), { once: true }));
}

/** Asks for a time in the future. `none` labels the button that removes it, if it may be removed.
 * `deletion` is the date that a later time would move. */
export function askTime(
  title: string,
  label: string,
  now: string | null,
  none: string,
  save: (time: string | null) => Promise<unknown>,
  deletion: string | null = null,
) {
  const field = byId<HTMLInputElement>("closing-time");
  field.value = now ? toInput(new Date(now)) : "";
  field.required = !none;
  warnOfMove(field, deletion);
  setText(byId("closing-title"), title);
  setText(byId("closing-time-label"), label);
  setText(byId("closing-none"), none);
  byId("closing-none").hidden = !none;
  return ask("closing", async (pressed) => save(pressed === "none" ? null : readClosing(field)));
}
