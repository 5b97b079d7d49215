// Joins the editors, the buttons and the address to the debugger.
(() => {
  /** How long typing must pause before the program is read, in milliseconds. */
  const TYPING_PAUSE = 200;
  const LONGEST_PASTE = 100000;
  const STALLED = "This is taking long. Wait, or press Stop and change the program.";
  const STOPPED = "Stopped. Change the program or pick an example to go on.";
  const ELSEWHERE = "Your text is kept. The whilst that you can download has more room.";

  /**
   * @template {HTMLElement} T
   * @param {string} id
   * @param {new () => T} kind
   * @returns {T}
   */
  function part(id, kind) {
    const element = document.getElementById(id);
    if (element instanceof kind) return element;
    throw new TypeError(`the page has no ${id}`);
  }

  const screen = part("screen", HTMLElement);
  const problem = part("problem", HTMLElement);
  const examples = part("examples", HTMLSelectElement);
  const answer = part("answer", HTMLFormElement);
  const share = part("share", HTMLButtonElement);
  const stop = part("stop", HTMLButtonElement);
  const program = part("program", HTMLTextAreaElement);
  const rules = part("rules", HTMLTextAreaElement);
  const options = part("options", HTMLInputElement);

  const address = new Address();
  const engine = new Engine(hear);
  const display = new Display(screen, send);
  /** @type {number | undefined} */
  let typingPause;
  /** @type {string | undefined} The last link whose run was shown, to come back to after a failure. */
  let safeLink;
  /** @type {string | undefined} It stays until the user does something else. */
  let failure;

  /** @returns {Texts} */
  const typed = () => ({
    program: program.value.toWellFormed(),
    rules: rules.value.toWellFormed(),
    options: options.value.toWellFormed(),
  });

  /** @param {string | null | undefined} text */
  function say(text) {
    if (problem.textContent !== (text ?? "")) problem.textContent = text ?? "";
    problem.hidden = !text;
  }

  function restart() {
    engine.start();
    engine.send(display.size());
  }

  /** @param {Message} message */
  function send(message) {
    if (typingPause !== undefined) sendEdit();
    if (typeof message === "object" && !("Resize" in message)) failure = undefined;
    engine.send(message);
  }

  function sendEdit() {
    clearTimeout(typingPause);
    [typingPause, failure, safeLink] = [undefined, undefined, undefined];
    if (!engine.isRunning || engine.isStalled) restart();
    engine.send({ Edit: typed() });
  }

  function open() {
    clearTimeout(typingPause);
    [typingPause, safeLink] = [undefined, undefined];
    if (!engine.isRunning || engine.isStalled) restart();
    engine.send({ Open: address.link });
    if (address.draft) {
      fill(address.draft);
      engine.send({ Edit: address.draft });
    }
  }

  /** @param {Texts} texts */
  function fill(texts) {
    // Setting a value moves the caret, and empties the list of undos.
    if (program.value !== texts.program) program.value = texts.program;
    if (rules.value !== texts.rules) rules.value = texts.rules;
    if (options.value !== texts.options) options.value = texts.options;
  }

  /**
   * @param {Reply | "stalled"} reply
   * @param {boolean} isCurrent Whether it has taken in all that was sent.
   */
  function hear(reply, isCurrent) {
    if (reply === "stalled") {
      say(STALLED);
      stop.disabled = false;
    } else if ("examples" in reply) {
      if (examples.length === 1) list(reply.examples);
    } else if ("failure" in reply) {
      const lack = /stack|recursion/i.test(reply.failure) ? "is nested too deeply for" : "needs more than whilst has in";
      const isOld = safeLink === undefined && examples.length === 1;
      giveUp(isOld ? `This browser cannot run whilst: ${reply.failure}` : `This ${lack} a browser. ${ELSEWHERE}`);
    } else {
      stop.disabled = !reply.isBusy;
      show(reply.view, isCurrent && typingPause === undefined, reply.isBusy);
    }
  }

  /** @param {string} why */
  function giveUp(why) {
    engine.stop();
    say((failure = why));
    stop.disabled = true;
    if (safeLink === undefined) return display.show([]);
    address.set(safeLink);
    open();
  }

  /** @param {Example[]} all */
  function list(all) {
    /** @type {Map<string, HTMLOptGroupElement>} */
    const groups = new Map();
    for (const [name, language, summary] of all) {
      const group = groups.get(language) ?? examples.appendChild(document.createElement("optgroup"));
      groups.set(language, group);
      group.label = language;
      group.append(new Option(`${name}: ${summary}`, name));
    }
  }

  /**
   * @param {View} view
   * @param {boolean} isCurrent
   * @param {boolean} isBusy
   */
  function show(view, isCurrent, isBusy) {
    if (view.texts && (isCurrent || !address.draft)) fill(view.texts);
    if (view.link !== null && isCurrent) {
      address.draft = undefined;
      address.set(view.link);
      if (view.rows && !isBusy) safeLink = view.link;
    }
    if (view.rows) display.show(view.rows);
    display.timelineRow = view.timeline_row;
    say(failure ?? view.problem);
    examples.value = view.example ?? "";
    document.title = view.example ? `${view.example} · whilst` : "whilst";
    share.disabled = view.link === null;
    answer.hidden = !view.is_typing || !matchMedia("(any-pointer: coarse)").matches;
    part("play", HTMLElement).textContent = view.is_playing ? "Pause" : "Play";
    part("other", HTMLButtonElement).disabled = !view.has_other_step;
    if (view.goes_to_editor) program.focus();
    if (view.download) save(...view.download);
  }

  /**
   * @param {string} name
   * @param {string} text
   */
  function save(name, text) {
    const anchor = document.createElement("a");
    anchor.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
    anchor.download = name;
    anchor.click();
    setTimeout(() => URL.revokeObjectURL(anchor.href), 60000);
  }

  async function copyLink() {
    try {
      await navigator.clipboard.writeText(address.whole);
      share.textContent = "Copied";
      setTimeout(() => (share.textContent = "Copy link"), 1500);
    } catch {
      prompt("Copy this link", address.whole);
    }
  }

  /** @param {Event} event */
  const isInField = ({ target }) => target instanceof Element && target.matches("textarea, input, select");

  for (const editor of [program, rules, options]) {
    editor.addEventListener("input", () => {
      address.draft = typed();
      clearTimeout(typingPause);
      typingPause = setTimeout(sendEdit, TYPING_PAUSE);
    });
  }

  addEventListener("keydown", (event) => {
    if (isInField(event)) {
      if (event.key === "Escape" || (event.key === "Enter" && event.target === options)) screen.focus();
      return;
    }
    const isForButton = event.target instanceof HTMLButtonElement && ["Tab", "Enter", " "].includes(event.key);
    const message = isForButton ? undefined : messageOfKey(event);
    if (!message) return;
    event.preventDefault();
    if (engine.isStalled && event.key === "Escape") giveUp(STOPPED);
    else send(message);
  });

  addEventListener("paste", (event) => {
    const text = event.clipboardData?.getData("text/plain");
    if (text && !isInField(event)) send({ Input: { Paste: text.slice(0, LONGEST_PASTE).toWellFormed() } });
  });

  addEventListener("click", ({ target, detail }) => {
    if (!(target instanceof HTMLButtonElement) || target.form) return;
    if (target === stop && engine.isStalled) giveUp(STOPPED);
    else if (target === share) void copyLink();
    else if (target.dataset.press) send({ Press: target.dataset.press });
    else {
      const subject = part("subject", HTMLSelectElement).value;
      send({ Export: `${subject} ${examples.value || "program"}-${subject}.${part("format", HTMLSelectElement).value}` });
    }
    // After a click, and not a key, the keys are the debugger's again.
    if (detail > 0) screen.focus({ preventScroll: true });
  });

  answer.addEventListener("submit", (event) => {
    event.preventDefault();
    send({ Input: { Paste: part("typed", HTMLInputElement).value } });
    send(keyMessage("Enter"));
    answer.reset();
  });

  examples.addEventListener("change", () => {
    address.push(`example=${examples.value}`);
    failure = undefined;
    open();
    screen.focus({ preventScroll: true });
  });

  addEventListener("hashchange", () => {
    address.follow();
    failure = undefined;
    open();
  });

  open();
  screen.focus({ preventScroll: true });
})();
