// The debugger's screen: rows of text, and the mouse on them.
class Display {
  #element;
  /** @type {string[]} */
  #shown = [];
  #cell = { width: 8, height: 17 };
  #isDragging = false;
  #scrolled = 0;
  timelineRow = -1;

  /**
   * @param {HTMLElement} element
   * @param {(message: Message) => void} send
   */
  constructor(element, send) {
    this.#element = element;
    /** @type {(gesture: Gesture, event: MouseEvent) => void} */
    const point = (gesture, event) => send({ Input: { Mouse: { gesture, ...this.#placeOf(event) } } });
    element.addEventListener("mousedown", (event) => {
      this.#isDragging = event.button === 0 && this.#placeOf(event).row === this.timelineRow;
      if (!this.#isDragging) return;
      event.preventDefault();
      element.focus();
      point("Press", event);
    });
    addEventListener("mousemove", (event) => this.#isDragging && event.buttons === 1 && point("Drag", event));
    // Anywhere else a drag selects text, and is no click.
    element.addEventListener("click", (event) => {
      if (!this.#isDragging && getSelection()?.isCollapsed) point("Press", event);
    });
    element.addEventListener("wheel", (event) => {
      const pageScrolls = document.documentElement.scrollHeight > innerHeight;
      if (event.ctrlKey || pageScrolls) return;
      this.#scrolled += event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY / 40 : event.deltaY;
      for (; Math.abs(this.#scrolled) >= 1; this.#scrolled -= Math.sign(this.#scrolled)) {
        point(this.#scrolled < 0 ? "ScrollUp" : "ScrollDown", event);
      }
    }, { passive: true });
    new ResizeObserver(() => send(this.size())).observe(element);
  }

  /** @returns {Message} */
  size() {
    const sample = this.#element.appendChild(document.createElement("div"));
    const letters = sample.appendChild(document.createElement("span"));
    letters.textContent = "0".repeat(100);
    this.#cell = { width: letters.getBoundingClientRect().width / 100, height: sample.getBoundingClientRect().height };
    sample.remove();
    const margin = 2 * this.#padding();
    /** @type {(room: number, cell: number) => number} */
    const fitting = (room, cell) => Math.max(0, Math.floor((room - margin) / cell)) || 0;
    const { clientWidth, clientHeight } = this.#element;
    return { Resize: { columns: fitting(clientWidth, this.#cell.width), rows: fitting(clientHeight, this.#cell.height) } };
  }

  /** A row that has not changed stays, and so does a selection in it.
   * @param {Run[][]} rows */
  show(rows) {
    const lines = this.#element.children;
    const keys = rows.map((row) => JSON.stringify(row));
    while (lines.length > rows.length) lines[rows.length]?.remove();
    rows.forEach((row, at) => {
      const line = lines[at] ?? this.#element.appendChild(document.createElement("div"));
      if (keys[at] !== this.#shown[at]) line.replaceChildren(...row.map(Display.#span));
    });
    this.#shown = keys;
  }

  /** @param {Run} run */
  static #span({ text, classes, width }) {
    const span = document.createElement("span");
    span.textContent = text;
    span.className = width > 0 ? `${classes} held` : classes;
    if (width > 0) span.style.width = `${width}ch`;
    return span;
  }

  #padding() {
    return parseFloat(getComputedStyle(this.#element).paddingLeft);
  }

  /** @param {MouseEvent} event */
  #placeOf({ clientX, clientY }) {
    const { left, top } = this.#element.getBoundingClientRect();
    const edge = this.#padding() + this.#element.clientLeft;
    /** @type {(offset: number, cell: number) => number} */
    const place = (offset, cell) => Math.max(0, Math.floor((offset - edge) / cell));
    return { column: place(clientX - left, this.#cell.width), row: place(clientY - top, this.#cell.height) };
  }
}
