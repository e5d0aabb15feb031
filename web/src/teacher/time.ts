// Closing times are typed and shown in the device's time zone, and sent in UTC.
import { byId, setText } from "../lib/dom";

export function showTimeZone(): void {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone.replaceAll("_", " ");
  for (const note of document.querySelectorAll("[data-time-zone]")) setText(note, `In your local time (${zone}).`);
}

/** The value of a datetime-local input that shows this moment. */
export function toInput(time: Date): string {
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

/** Reads a closing time, or null if there is none. A failure is an Error whose message is fit to show. */
export function readClosing({ value }: HTMLInputElement): string | null {
  if (!value) return null;
  const time = new Date(value);
  if (toInput(time) !== value) throw new Error("The clocks skip that time. Choose one an hour later.");
  if (time.getTime() <= Date.now()) throw new Error("That time has passed. Choose a later one.");
  return time.toISOString();
}

/** Says below a time field, as it is typed in, when saving it would move the deletion date. */
export function warnOfMove(field: HTMLInputElement, deletion: string | null): void {
  const warn = () =>
    setText(
      byId(`${field.id}-moves`),
      deletion && new Date(field.value) >= new Date(deletion)
        ? `The assignment is due to be deleted ${describeTime(deletion)}. Saving moves that to 30 days after this time.`
        : "",
    );
  field.oninput = warn;
  warn();
}

export function describeTime(iso: string): string {
  const [time, now] = [new Date(iso), new Date()];
  const clock = time.toLocaleTimeString(undefined, { timeStyle: "short" });
  if (time.toDateString() === now.toDateString()) return `today at ${clock}`;
  return `on ${time.toLocaleDateString(undefined, { dateStyle: "medium" })} at ${clock}`;
}
