// Runs on the course's site, between its SCORM 1.2 API and the framed assignment. The course keeps the
// student's secret in cmi.suspend_data, so resuming needs no storage in the frame.
(() => {
  "use strict";
  const MOST_FRAMES = 20;
  const PATIENCE_MS = 20000;
  const { address, code } = document.body.dataset;
  const server = new URL(address).origin;
  const view = document.getElementById("view");
  const say = (text) => {
    document.getElementById("note").textContent = text;
  };

  /** Looks up the frames, and then up those of the window that opened this one. */
  function findAPI(start, left) {
    if (!start || left === 0) return null;
    try {
      if (start.API?.LMSInitialize) return start.API;
    } catch {
      // That frame belongs to another site.
    }
    return findAPI(start.parent === start ? start.opener : start.parent, left - 1);
  }

  const api = findAPI(window, MOST_FRAMES);
  const succeeded = (outcome) => String(outcome) === "true";
  if (!api || !succeeded(api.LMSInitialize(""))) {
    say("This package must be opened from its course, as a SCORM 1.2 activity.");
    return;
  }
  const get = (name) => String(api.LMSGetValue(`cmi.${name}`) ?? "");
  const began = Date.now();

  function store(values) {
    const outcomes = Object.entries(values).map(([name, value]) => api.LMSSetValue(`cmi.${name}`, String(value)));
    return [...outcomes, api.LMSCommit("")].every(succeeded);
  }

  // The key is stored before the join, so a launch that breaks off enrols the student once.
  let kept = null;
  try {
    kept = JSON.parse(get("suspend_data"));
  } catch {
    // This is the first launch.
  }
  if (kept?.code !== code) {
    const words = crypto.getRandomValues(new Uint32Array(4));
    kept = { code, key: Array.from(words, (word) => word.toString(16).padStart(8, "0")).join("") };
  }
  const status = get("core.lesson_status");
  const begun = status && status !== "not attempted";
  store({ suspend_data: JSON.stringify(kept), "core.exit": "suspend", ...(!begun && { "core.lesson_status": "incomplete" }) });

  function report({ secret, marks, outOf, complete }) {
    if (typeof secret !== "string" || !Number.isFinite(marks) || !Number.isFinite(outOf)) return;
    kept.secret = secret;
    const stored = store({
      suspend_data: JSON.stringify(kept),
      "core.score.min": 0,
      "core.score.max": 100,
      "core.score.raw": outOf > 0 ? Math.round((10000 * marks) / outOf) / 100 : 0,
      "core.lesson_status": complete ? "completed" : "incomplete",
    });
    say(stored ? "" : "The course has not taken your score. Your answers are saved; open the activity again to send it.");
  }

  const waiting = setTimeout(() => say(`The assignment's server, ${server}, does not answer. Try again later.`), PATIENCE_MS);
  addEventListener("message", ({ origin, source, data }) => {
    if (origin !== server || source !== view.contentWindow) return;
    if (data?.type === "cliquelab:score") report(data);
    if (data?.type !== "cliquelab:ready") return;
    clearTimeout(waiting);
    say("");
    view.hidden = false;
    // SCORM gives a name as "Last, First".
    const name = get("core.student_name").replace(/^([^,]*),\s*(.*)$/, "$2 $1").trim();
    source.postMessage({ type: "cliquelab:learner", name, studentId: get("core.student_id"), key: kept.key, secret: kept.secret }, server);
  });

  // Some course systems take their API away before pagehide, so every score is committed when it is made.
  addEventListener("pagehide", () => {
    const seconds = Math.floor((Date.now() - began) / 1000);
    const parts = [Math.min(Math.floor(seconds / 3600), 9999), Math.floor(seconds / 60) % 60, seconds % 60];
    store({ "core.session_time": parts.map((part) => String(part).padStart(2, "0")).join(":") });
    api.LMSFinish("");
  }, { once: true });
  view.src = `${address}#${new URLSearchParams({ code, course: location.origin })}`;
})();
