// Runs before the first paint as a classic script, so it must import nothing.
(() => {
  const key = "cliquelab.theme";
  const root = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  const isDark = () => (root.dataset.theme ? root.dataset.theme === "dark" : system.matches);

  try {
    const saved = localStorage.getItem(key);
    if (saved === "dark" || saved === "light") root.dataset.theme = saved;
  } catch {
    // Storage may be denied, as in a frame; the system's theme then applies.
  }

  addEventListener("DOMContentLoaded", () => {
    const button = document.getElementById("theme");
    const show = () => button?.setAttribute("aria-pressed", String(isDark()));
    show();
    system.addEventListener("change", show);
    button?.addEventListener("click", () => {
      root.dataset.theme = isDark() ? "light" : "dark";
      show();
      try {
        localStorage.setItem(key, root.dataset.theme);
      } catch {
        // The choice then lasts as long as the page.
      }
    });
  });
})();
