// Answers a question through its controls, as a student would.

const PRESS = {
  mouse: (target) => target.click(),
  touch: (target) => target.tap(),
  keyboard: (target) => target.press("Space"),
};

export const node = (page, label) => page.getByRole("button", { name: `Node ${label}`, exact: true });
export const field = (page, name) => page.locator(`[data-field="${name}"]`);
export const feedback = (page) => page.locator(".ex-feedback");
export const check = (page) => page.getByRole("button", { name: "Check", exact: true }).click();

/** Enters an answer into a question that has none yet. `by` is mouse, touch or keyboard. */
export async function enter(page, question, answer, by = "mouse") {
  const press = PRESS[by];
  const tool = async (name) => {
    const switcher = page.getByRole("button", { name, exact: true });
    if (await switcher.isVisible()) await press(switcher);
  };
  await page.locator(".ex-sheet").waitFor();
  for (const { name, type, options } of question.fields) {
    const values = answer[name] ?? [];
    if (values.length === 0) continue;
    if (type === "number") {
      await field(page, name).getByRole("textbox").fill(values[0]);
    } else if (type === "nodes") {
      await tool("Select nodes");
      for (const label of values) await press(node(page, label));
    } else if (type === "edges") {
      await tool("Add edges");
      for (const label of values.flatMap((edge) => edge.split("-"))) await press(node(page, label));
    } else if (type === "order") {
      await tool("Order cliques");
      for (const value of values) {
        const { label } = options.find((option) => option.value === value);
        await press(page.getByRole("button", { name: `Clique ${label}`, exact: true }));
      }
    } else {
      for (const value of values) await press(field(page, name).locator(`input[value="${value}"]`));
    }
  }
}
