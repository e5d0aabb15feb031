import { byId, setText } from "../lib/dom";
import { messageOf, plural } from "../lib/format";
import { call, freshKey, persist } from "./http";
import { slot } from "./memory";
import { showRemembered, workLink } from "./remembered";

const CODE_LENGTH = 8;
/** The key of a join that has had no reply. It outlasts a reload, so that the student is enrolled once. */
const pendingKey = slot<string>("joining", "sessionStorage");

export function mountJoin(): void {
  const [code, name] = [byId<HTMLInputElement>("join-code"), byId<HTMLInputElement>("join-name")];
  const [found, error, submit] = [byId("join-found"), byId("join-error"), byId("join-submit")];
  const typed = () => code.value.replace(/[\s-]/g, "").toUpperCase();
  let asked = "";

  /** Wrong codes are rationed, so only a whole code is looked up, and only once. */
  async function lookUp(): Promise<void> {
    const mine = typed();
    if (mine === asked) return;
    asked = mine;
    for (const line of [found, error]) setText(line, "");
    if (mine.length !== CODE_LENGTH) return;
    try {
      const { title, questions, closed } = await call<{ title: string; questions: number; closed: boolean }>(
        "/api/class/lookup",
        { code: mine },
      );
      if (mine === asked)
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
    const body = { code: code.value, name: name.value, key: pendingKey.get() ?? freshKey() };
    pendingKey.set(body.key);
    try {
      const { secret } = await persist(
        () => call<{ secret: string }>("/api/class/join", body),
        () => setText(error, "No reply yet. Trying again…"),
      );
      pendingKey.set(undefined);
      // Back must not lead to a form that would enrol the student twice.
      location.replace(workLink(secret));
    } catch (failure) {
      setText(error, messageOf(failure));
      submit.ariaDisabled = "false";
    }
  });
  code.addEventListener("input", lookUp);
  window.addEventListener("hashchange", readFragment);
  byId("join").hidden = false;
  showRemembered();
  readFragment();
}
