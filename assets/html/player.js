// Shows steps that whilst has already computed. All text goes in as text, never as markup.
"use strict";

/**
 * @typedef {{step: number, rules: string[], meaning: string, configuration: [string, string, string],
 *            state: [string, string][], span: [number, number] | null}} Row
 * @type {{source: string, ending: string, rows: Row[]}}
 */
const run = JSON.parse(document.getElementById("run").textContent);
const source = new TextEncoder().encode(run.source);
const last = run.rows.length - 1;
let index = 0;

/** @param {string} id @returns {HTMLElement} */
const byId = (id) => document.getElementById(id);

/** @param {string} tag @param {string} className @param {...(string | Node)} children @returns {HTMLElement} */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** @param {string} id @param {string[]} parts The text before, under and after the mark. */
function showMarked(id, [before, marked, after]) {
  const mark = element("mark", "", marked);
  byId(id).replaceChildren(before, mark, after);
  if (marked) byId(id).scrollTop = mark.offsetTop - byId(id).clientHeight / 3;
}

/** @param {Row} row @param {Row | undefined} previous */
function showState(row, previous) {
  const earlier = new Map(previous ? previous.state : row.state);
  byId("state").replaceChildren(...row.state.map(([name, value]) => {
    const isChanged = earlier.get(name) !== value;
    const remark = !isChanged ? "" : earlier.has(name) ? `was ${earlier.get(name)}` : "new";
    const cells = [["", name], ["faint", "↦"], [isChanged ? "changed" : "", value], ["faint", remark]];
    return element("tr", "", ...cells.map(([className, text]) => element("td", className, text)));
  }));
}

/** @param {number} wanted */
function show(wanted) {
  index = Math.max(0, Math.min(last, wanted));
  const row = run.rows[index];
  const [start, end] = row.span ?? [0, 0];
  const decoder = new TextDecoder();
  showMarked("program", [[0, start], [start, end], [end]].map((range) => decoder.decode(source.subarray(...range))));
  showMarked("configuration", row.configuration);
  showState(row, run.rows[index - 1]);
  byId("rule").replaceChildren(element("span", "rule", row.rules.join(", ")), " ", row.meaning);
  byId("ending").textContent = index === last ? run.ending : "";
  byId("position").textContent = `step ${row.step} of ${run.rows[last].step}`;
  byId("slider").value = index;
}

/** @type {Record<string, () => number>} */
const targets = { first: () => 0, back: () => index - 1, forward: () => index + 1, last: () => last };
/** @type {Record<string, string>} */
const keys = { Home: "first", g: "first", ArrowLeft: "back", h: "back", ArrowRight: "forward", l: "forward", End: "last", G: "last" };

for (const [id, target] of Object.entries(targets)) byId(id).addEventListener("click", () => show(target()));
byId("slider").max = last;
byId("slider").addEventListener("input", (event) => show(Number(event.target.value)));
document.addEventListener("keydown", (event) => {
  if (!Object.hasOwn(keys, event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  show(targets[keys[event.key]]());
});
if (last >= 0) show(0);
