// A browser's keys, as the debugger names them.

/** @type {Record<string, string>} */
const KEY_NAMES = {
  ArrowLeft: "Left",
  ArrowRight: "Right",
  ArrowUp: "Up",
  ArrowDown: "Down",
  Escape: "Esc",
  Enter: "Enter",
  Tab: "Tab",
  Backspace: "Backspace",
  Delete: "Delete",
  Home: "Home",
  End: "End",
  PageUp: "PageUp",
  PageDown: "PageDown",
};

/**
 * @param {Key["code"]} code
 * @returns {Message}
 */
function keyMessage(code) {
  return { Input: { Key: { code, has_control: false, has_alt: false } } };
}

/**
 * Nothing for a chord, which stays the browser's: Ctrl-C copies and Alt-Left goes back.
 * @param {KeyboardEvent} event
 * @returns {Message | undefined}
 */
function messageOfKey({ key, ctrlKey, altKey, metaKey, shiftKey, isComposing }) {
  const isLetter = [...key].length === 1;
  // AltGr comes as Ctrl and Alt, and a Mac types brackets with Alt alone.
  const types = isLetter && altKey && (ctrlKey || !/[a-z0-9]/i.test(key));
  if (isComposing || metaKey || ((ctrlKey || altKey) && !types)) return undefined;
  const code = isLetter ? { Char: key } : key === "Tab" && shiftKey ? "BackTab" : KEY_NAMES[key];
  return code === undefined ? undefined : keyMessage(code);
}
