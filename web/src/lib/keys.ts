// The one guard that every page-wide shortcut passes.

/** Where keys belong to a control. A slider takes no text, so shortcuts work on it. */
const TAKES_KEYS = "input:not([type=range]), textarea, select, [contenteditable], .cm-editor, dialog";

/**
 * Whether a key is meant for a field, a dialog or an input method. It reads the composed path,
 * because outside the editor's shadow root the event's target is only the host.
 */
export const isTyping = (event: KeyboardEvent): boolean =>
  event.isComposing || event.composedPath().some((node) => node instanceof Element && node.matches(TAKES_KEYS));

/** Whether a key is free to act as a shortcut without Ctrl, Alt or Meta. */
export const isShortcut = (event: KeyboardEvent): boolean =>
  !(event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || isTyping(event));
