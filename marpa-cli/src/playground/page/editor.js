// A text area with line numbers and marks.
//
// The marks are drawn on a backdrop that repeats only the text in view, so their cost does not
// grow with the text. A text area cannot hold a carriage return, so it holds a picture of one.

import { element, firstIndex, styleLength } from "./dom.js";

/** @import { Range } from "./dom.js" */
/** @typedef {{range: Range, style: string}} Mark A range of the text, and its classes. */

const RETURN_PICTURE = "␍";
/** A longer line is drawn only where it is in view, as if its characters had one width. */
const LONG_LINE = 2000;
/** Replacing a longer text in a way that can be undone would take the browser seconds. */
const UNDOABLE_LENGTH = 20_000;

export class Editor {
  /** Whether Enter also types a carriage return. */
  typesCrlf = false;
  /** The value of the text area, which is slow to fetch when it is long. */
  #value = "";
  /** @type {number[]} */
  #lineStarts = [0];
  /** @type {Map<string, Mark[]>} */
  #layers = new Map();
  #lines = element("div", "");
  #numbers = element("div", "numbers");
  #lineHeight = styleLength("--line");
  #isDrawDue = false;

  /**
   * @param {HTMLTextAreaElement} area
   * @param {() => void} onEdit
   */
  constructor(area, onEdit) {
    this.area = area;
    const backdrop = element("div", "backdrop", this.#lines);
    backdrop.ariaHidden = this.#numbers.ariaHidden = "true";
    area.before(this.#numbers, backdrop);
    this.characterWidth = characterWidth(this.#lines);

    area.addEventListener("input", () => {
      this.#readValue();
      onEdit();
    });
    area.addEventListener("beforeinput", (event) => {
      if (!this.typesCrlf || event.inputType !== "insertLineBreak") return;
      event.preventDefault();
      document.execCommand("insertText", false, `${RETURN_PICTURE}\n`);
    });
    area.addEventListener("scroll", () => this.#drawSoon());
    new ResizeObserver(() => {
      // A list of problems that opens below must not cover the line that is being typed.
      if (document.activeElement === area) this.reveal(area.selectionStart);
      this.#drawSoon();
    }).observe(area);
  }

  /** @returns {string} */
  get text() {
    return this.#value.replaceAll(RETURN_PICTURE, "\r").toWellFormed();
  }

  /**
   * Starts afresh with `text`. It does not count as an edit.
   * @param {string} text
   */
  open(text) {
    // Scrolling lays the text out, so it comes first. A long text is then laid out only once.
    this.area.scrollTo(0, 0);
    this.area.value = text.replaceAll("\r", RETURN_PICTURE);
    this.#layers.clear();
    this.#readValue();
    this.area.setSelectionRange(0, 0);
  }

  /**
   * Replaces the whole text, as an edit that the user can undo.
   * @param {string} text
   */
  replace(text) {
    const focused = /** @type {HTMLElement} */ (document.activeElement);
    this.area.focus();
    this.area.select();
    const isUndoable = this.#value.length + text.length <= UNDOABLE_LENGTH;
    const value = text.replaceAll("\r", RETURN_PICTURE);
    if (!isUndoable || !document.execCommand("insertText", false, value)) {
      this.open(text);
      this.area.dispatchEvent(new Event("input"));
    }
    focused.focus();
  }

  /**
   * Replaces the marks of one layer.
   * @param {string} layer
   * @param {Mark[]} marks
   */
  mark(layer, marks) {
    this.#layers.set(layer, marks);
    this.#drawSoon();
  }

  /** @param {Range} range */
  select([start, end]) {
    this.area.setSelectionRange(start, end);
    this.area.focus();
    this.reveal(start);
  }

  /**
   * Scrolls until `offset` is in view.
   * @param {number} offset
   */
  reveal(offset) {
    const { area, characterWidth: width } = this;
    const line = firstIndex(this.#lineStarts.length, (it) => this.#lineStarts[it] > offset) - 1;
    const [x, y] = [(offset - this.#lineStarts[line]) * width, line * this.#lineHeight];
    if (y < area.scrollTop || y + 2 * this.#lineHeight > area.scrollTop + area.clientHeight) {
      area.scrollTop = y - area.clientHeight / 3;
    }
    if (x < area.scrollLeft || x + 4 * width > area.scrollLeft + area.clientWidth) {
      area.scrollLeft = x - area.clientWidth / 3;
    }
  }

  #readValue() {
    const value = (this.#value = this.area.value);
    this.#lineStarts = [0];
    for (let at = value.indexOf("\n"); at >= 0; at = value.indexOf("\n", at + 1)) {
      this.#lineStarts.push(at + 1);
    }
    const digits = Math.max(3, String(this.#lineStarts.length).length);
    this.area.parentElement.style.setProperty("--gutter", `calc(${digits}ch + 14px)`);
    this.#drawSoon();
  }

  #drawSoon() {
    if (this.#isDrawDue) return;
    this.#isDrawDue = true;
    requestAnimationFrame(() => {
      this.#isDrawDue = false;
      this.#draw();
    });
  }

  #draw() {
    const { scrollTop, scrollLeft, clientHeight } = this.area;
    const first = Math.max(0, Math.floor(scrollTop / this.#lineHeight) - 1);
    const starts = this.#lineStarts.slice(first, first + clientHeight / this.#lineHeight + 3);
    const after = this.#lineStarts[first + starts.length] ?? this.#value.length + 1;
    const marks = [...this.#layers.values()].flatMap((layer) => touching(layer, starts[0], after));
    const line = (start, index) => this.#line(start, (starts[index + 1] ?? after) - 1, marks);
    this.#lines.replaceChildren(...starts.map(line));
    this.#numbers.textContent = starts.map((_, index) => first + index + 1).join("\n");
    const y = first * this.#lineHeight - scrollTop;
    this.#lines.style.translate = `${-scrollLeft}px ${y}px`;
    this.#numbers.style.translate = `0 ${y}px`;
  }

  /**
   * @param {number} start
   * @param {number} end
   * @param {Mark[]} marks
   * @returns {HTMLElement}
   */
  #line(start, end, marks) {
    const line = element("div", "line");
    if (end - start > LONG_LINE) {
      const hidden = Math.max(0, Math.floor(this.area.scrollLeft / this.characterWidth) - 2);
      line.style.translate = `${hidden * this.characterWidth}px`;
      start = Math.min(end, start + hidden);
      end = Math.min(end, start + LONG_LINE);
    }
    const own = touching(marks, start, end);
    const inside = own.flatMap((mark) => mark.range).filter((at) => start < at && at < end);
    const cuts = [...new Set([start, ...inside, end])].sort((one, other) => one - other);
    const styles = (test) => own.filter(({ range }) => test(...range)).map((it) => it.style).join(" ");
    cuts.forEach((at, index) => {
      // A mark on nothing, or on a line end alone, would be invisible.
      const point = styles((from, to) => from === at && (to === at || (at === end && to === at + 1)));
      if (point) line.append(element("span", `point ${point}`));
      if (at === end) return;
      const style = styles((from, to) => from <= at && at < to);
      line.append(element("span", style, this.#value.slice(at, cuts[index + 1])));
    });
    return line;
  }
}

/**
 * @param {Mark[]} marks
 * @param {number} start
 * @param {number} end
 * @returns {Mark[]}
 */
function touching(marks, start, end) {
  return marks.filter(({ range }) => range[0] <= end && range[1] >= start);
}

/**
 * @param {HTMLElement} parent
 * @returns {number}
 */
function characterWidth(parent) {
  const sample = parent.appendChild(element("span", "", "0".repeat(LONG_LINE)));
  const width = sample.getBoundingClientRect().width / LONG_LINE;
  sample.remove();
  return width;
}
