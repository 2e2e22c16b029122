// Errors and warnings: a list below an editor, and marks in it.

import { element, withCode } from "./dom.js";

/** @import { Range } from "./dom.js" */
/** @import { Editor } from "./editor.js" */
/** @typedef {{message: string, position: string | null, range: Range | null}} Remark */
/** @typedef {Remark & {severity: "error" | "warning" | "ambiguity", notes: Remark[]}} Problem */

export class ProblemList {
  /** @type {Problem[]} */
  problems = [];

  /**
   * @param {HTMLElement} list
   * @param {Editor} editor
   */
  constructor(list, editor) {
    this.list = list;
    this.editor = editor;
  }

  /** @param {Problem[]} problems */
  show(problems) {
    this.problems = problems;
    const remarks = (problem) => [problem, ...problem.notes].map((it) => remark(it, this.editor));
    this.list.replaceChildren(...problems.map((it) => element("li", it.severity, ...remarks(it))));
    const marks = problems.flatMap(({ range, severity, notes }) => [
      { range, style: severity },
      ...notes.map((note) => ({ range: note.range, style: "note" })),
    ]);
    this.editor.mark("problems", marks.filter((mark) => mark.range));
  }

  /**
   * Selects the first problem after the caret, or else the first of all.
   * @returns {boolean} Whether there is one.
   */
  selectNext() {
    const ranges = this.problems.map((problem) => problem.range).filter(Boolean);
    ranges.sort((one, other) => one[0] - other[0]);
    const next = ranges.find(([start]) => start > this.editor.area.selectionStart) ?? ranges[0];
    if (next) this.editor.select(next);
    return Boolean(next);
  }
}

/**
 * A line that selects its range in `editor` when it is pressed.
 * @param {Remark} remark
 * @param {Editor} editor
 * @returns {HTMLElement}
 */
export function remark({ message, position, range }, editor) {
  const line = element(range ? "button" : "div", "remark", ...withCode(message));
  if (position) line.prepend(element("span", "position", position));
  if (range) line.addEventListener("click", () => editor.select(range));
  return line;
}
