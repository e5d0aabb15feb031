import { persist, Refusal } from "../api";
import { byId, fill, html, setText } from "../lib/dom";
import { messageOf, plural } from "../lib/format";
import { freshKey } from "../lib/storage";
import { call } from "./api";
import { kept } from "./memory";
import type { Work } from "./protocol";
import { plainCode, remember, showRemembered, visitsTo, workLink } from "./remembered";

const CODE_LENGTH = 8;
/** The key of a join that has had no reply. It outlasts a reload, so that the student is enrolled once. */
const pendingKey = kept<string>("joining", "session");
const JOINED =
  "This student number has joined already. If that was you, continue on the device where you began, or ask your teacher for your link. Joining again brings no more attempts: your teacher sees both, and your first work counts.";

export function mountJoin(): void {
  const [code, name] = [byId<HTMLInputElement>("join-code"), byId<HTMLInputElement>("join-name")];
  const [found, error, submit] = [byId("join-found"), byId("join-error"), byId("join-submit")];
  const typed = () => plainCode(code.value);
  const number = byId<HTMLInputElement>("join-number");
  let asked = "";
  let warned = false;

  function warn(on: boolean): void {
    warned = on;
    setText(byId("join-again"), on ? JOINED : "");
    setText(submit, on ? "Join anyway" : "Join");
    submit.classList.toggle("primary", !on);
  }

  /** A join that had no reply may itself have taken the number. If the look-up fails, joining says why. */
  async function isTaken(studentId: string): Promise<boolean> {
    if (!studentId || warned || pendingKey.get()) return false;
    return call<{ joined?: boolean }>("/api/class/lookup", { code: code.value, studentId }).then(
      ({ joined }) => Boolean(joined),
      () => false,
    );
  }

  /** Someone who has joined on this device goes on with their work, unless they say that they are someone else. */
  function welcome(visits: { secret: string; title: string; name: string }[]): void {
    const back = visits.length > 0;
    byId("join-back").hidden = !back;
    byId("join-new").hidden = back;
    setText(byId("join-title"), back ? "Welcome back" : "Join an assignment");
    setText(byId("join-back-title"), visits[0]?.title ?? "");
    const links = visits.map((visit, i) =>
      html("a", { class: i ? "button" : "button primary", href: workLink(visit.secret) }, [
        `Continue as ${visit.name}`,
      ]),
    );
    fill(byId("join-continue"), links);
    (links[0] ?? (document.activeElement === code ? code : name)).focus();
  }

  /** Wrong codes are rationed, so only a whole code is looked up, and only once. */
  async function lookUp(): Promise<void> {
    const mine = typed();
    if (mine === asked) return;
    asked = mine;
    for (const line of [found, error]) setText(line, "");
    if (mine.length !== CODE_LENGTH) return;
    const visits = await visitsTo(mine);
    if (mine === asked && (visits.length > 0 || !byId("join-back").hidden)) welcome(visits);
    try {
      const { title, questions, closed, askId } = await call<{
        title: string;
        questions: number;
        closed: boolean;
        askId?: boolean;
      }>("/api/class/lookup", { code: mine });
      if (mine !== asked) return;
      byId("join-number-field").hidden = !askId;
      number.required = Boolean(askId);
      setText(found, `${title || "Assignment"} · ${closed ? "closed" : plural(questions, "question")}`);
    } catch (failure) {
      if (mine === asked) setText(error, messageOf(failure));
    }
  }

  function readFragment(): void {
    code.value = [...new URLSearchParams(location.hash.slice(1)).keys()][0] ?? "";
    (code.value ? name : code).focus();
    void lookUp();
  }

  byId("join-form").addEventListener("submit", async (event) => {
    event.preventDefault();
    if (submit.ariaDisabled === "true") return;
    submit.ariaDisabled = "true";
    setText(error, "");
    const body = {
      code: code.value,
      name: name.value,
      studentId: number.required ? number.value : "",
      key: pendingKey.get() ?? freshKey(),
    };
    if (await isTaken(body.studentId)) {
      submit.ariaDisabled = "false";
      return warn(true);
    }
    pendingKey.set(body.key);
    try {
      const { secret, work } = await persist(
        () => call<{ secret: string; work: Work }>("/api/class/join", body),
        () => setText(error, "No reply yet. Trying again…"),
      );
      remember(secret, work);
      pendingKey.set(undefined);
      // Back must not lead to a form that would enrol the student twice.
      location.replace(workLink(secret));
    } catch (failure) {
      setText(error, messageOf(failure));
      submit.ariaDisabled = "false";
      if (failure instanceof Refusal) pendingKey.set(undefined);
      // The look-up may have failed, or the teacher may since have asked for a number.
      if (error.textContent?.includes("student number"))
        [byId("join-number-field").hidden, number.required] = [false, true];
    }
  });
  byId("join-other").addEventListener("click", () => welcome([]));
  code.addEventListener("input", lookUp);
  for (const field of [code, number]) field.addEventListener("input", () => warn(false));
  window.addEventListener("hashchange", readFragment);
  byId("join").hidden = false;
  showRemembered();
  readFragment();
}
