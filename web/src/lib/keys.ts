// The one guard that every page-wide shortcut passes.

/** Where keys belong to a control. A slider takes no text, so shortcuts work on it. */
const TAKES_KEYS = "input:not([type=range]), textarea, select, [contenteditable], .cm-editor, dialog";

/**
 * Whether a key is meant for a field, a dialog or an input method. It reads the composed path,
 * because outside the editor's shadow root the event's target is only the host.
 */
export const isTyping = (event: KeyboardEvent): boolean =>
  event.isComposing || event.composedPath().some((node) => node instanceof Element && node.matches(TAKES_KEYS));

/** Whether Ctrl, Alt or Meta is held. Windows reports AltGr, which only picks a character, as Ctrl with Alt. */
export const isChord = (event: KeyboardEvent): boolean =>
  event.metaKey || ((event.ctrlKey || event.altKey) && !event.getModifierState("AltGraph"));

/** Whether a key is free to act as a shortcut without Ctrl, Alt or Meta. */
export const isShortcut = (event: KeyboardEvent): boolean =>
  !(event.defaultPrevented || isChord(event) || isTyping(event));

/** Escape, unless it only cancels what an input method is composing. */
export const isEscape = (event: KeyboardEvent): boolean => event.key === "Escape" && !event.isComposing;

/** Whether the key goes to the problem's editor, which has no Undo of its own. */
export const inEditor = (event: KeyboardEvent): boolean =>
  !event.isComposing && event.composedPath().some((node) => node instanceof Element && node.matches(".cm-editor"));
