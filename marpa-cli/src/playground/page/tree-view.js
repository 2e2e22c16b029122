// Shows a tree of any size as rows that fold. Only the rows in view are elements.

import { element, firstIndex, styleLength } from "./dom.js";
import { NO_NODE, Tree } from "./tree.js";

/** @import { Range } from "./dom.js" */

/**
 * @typedef {object} Listener
 * @property {(range: Range | null) => void} onHover
 * @property {(range: Range) => void} onSelect
 * @property {(range: Range) => void} onActivate
 */

/** Browsers cannot scroll much further than this many pixels. A longer tree scrolls faster. */
const MOST_HEIGHT = 8_000_000;
const INDENT = 14;
/** Where all rows in view are deep, their indents lose a multiple of this many levels. */
const LEVELS_DROPPED = 12;
const EXCERPT_LENGTH = 60;

export class TreeView {
  tree = new Tree(new Uint32Array(), [], "");
  #isFolded = new Uint8Array();
  /** The nodes that no folded node hides, in order. */
  #shown = new Uint32Array();
  #selected = NO_NODE;
  /** The index in `#shown` of the top row. It is kept here, as a pixel may stand for many rows. */
  #top = 0;
  #scrollTop = 0;
  #rowHeight = styleLength("--row");
  #rows = element("div", "rows");
  #spacer = element("div", "");

  /**
   * @param {HTMLElement} box
   * @param {Listener} listener
   */
  constructor(box, listener) {
    this.box = box;
    this.listener = listener;
    box.append(this.#rows, this.#spacer);
    box.addEventListener("scroll", () => this.#followScrollBar());
    box.addEventListener("keydown", (event) => this.#onKey(event));
    // The selected row shows which tree has the focus.
    box.addEventListener("keyup", (event) => {
      if (event.key === "Tab" && this.#selected === NO_NODE && this.tree.size > 0) this.#choose(0);
    });
    box.addEventListener("mousedown", (event) => this.#onPress(event));
    box.addEventListener("mouseleave", () => listener.onHover(null));
    box.addEventListener("mousemove", (event) => {
      const node = nodeOf(event);
      listener.onHover(node === NO_NODE ? null : this.tree.range(node));
    });
    new ResizeObserver(() => this.#scrollTo(this.#top)).observe(box);
  }

  /** @param {Tree} tree */
  show(tree) {
    this.tree = tree;
    this.#isFolded = new Uint8Array(tree.size);
    this.#selected = NO_NODE;
    this.#listShown();
    this.#scrollTo(this.#top);
  }

  /**
   * Selects `node`, and unfolds and scrolls until it is in view.
   * @param {number} node
   */
  select(node) {
    if (node === NO_NODE || node >= this.tree.size) return;
    this.#selected = node;
    if (this.#shown[this.#indexOf(node)] !== node) {
      for (let above = node; (above = this.tree.parent[above]) !== NO_NODE; ) {
        this.#isFolded[above] = 0;
      }
      this.#listShown();
    }
    const [index, page] = [this.#indexOf(node), this.#pageRows()];
    const isNear = this.#top - page < index && index < this.#top + 2 * page;
    const nearest = Math.min(index, Math.max(this.#top, index + 1 - page));
    this.#scrollTo(isNear ? nearest : index - page / 3);
  }

  /** @returns {boolean} Whether there is one. */
  selectNextDifference() {
    const next = this.tree.nextDifference(this.#selected);
    this.#choose(next);
    return next !== NO_NODE;
  }

  /** Scrolls to the first node that the other reading lacks, unless it is in view. */
  revealDifference() {
    const node = this.tree.nextDifference(NO_NODE);
    const [index, page] = [this.#indexOf(node), this.#pageRows()];
    if (node !== NO_NODE && (index < this.#top || index >= this.#top + page)) {
      this.#scrollTo(index - page / 3);
    }
  }

  // What the user does.

  /** @param {number} node */
  #choose(node) {
    if (node === NO_NODE) return;
    this.select(node);
    this.listener.onSelect(this.tree.range(node));
  }

  /** @param {MouseEvent} event */
  #onPress(event) {
    const node = nodeOf(event);
    if (node === NO_NODE) return;
    // The row is about to be drawn again, so the browser could not move the focus by it.
    event.preventDefault();
    this.box.focus();
    if (/** @type {Element} */ (event.target).matches(".toggle")) this.#toggle(node);
    else if (event.detail === 2) this.listener.onActivate(this.tree.range(node));
    this.#choose(node);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    if (this.tree.size === 0 || event.altKey || event.ctrlKey || event.metaKey) return;
    const node = Math.max(0, this.#selected);
    const isOpen = this.tree.hasChildren(node) && !this.#isFolded[node];
    const move = (rows) => {
      const index = this.#selected === NO_NODE ? 0 : this.#indexOf(node) + rows;
      this.#choose(this.#shown[Math.max(0, Math.min(index, this.#shown.length - 1))]);
    };
    const action = {
      ArrowDown: () => move(1),
      ArrowUp: () => move(-1),
      PageDown: () => move(this.#pageRows()),
      PageUp: () => move(-this.#pageRows()),
      Home: () => this.#choose(0),
      End: () => this.#choose(this.#shown.at(-1)),
      ArrowLeft: () => (isOpen ? this.#toggle(node) : this.#choose(this.tree.parent[node])),
      ArrowRight: () => (isOpen ? move(1) : this.#toggle(node)),
      Enter: () => this.listener.onActivate(this.tree.range(node)),
    }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  /** @param {number} node */
  #toggle(node) {
    if (!this.tree.hasChildren(node)) return;
    this.#isFolded[node] ^= 1;
    this.#listShown();
    this.#scrollTo(this.#top);
  }

  // Which rows are in view.

  #listShown() {
    const { size, after } = this.tree;
    const [shown, isFolded] = [new Uint32Array(size), this.#isFolded];
    let count = 0;
    for (let node = 0; node < size; node = isFolded[node] ? after[node] : node + 1) {
      shown[count++] = node;
    }
    this.#shown = shown.subarray(0, count);
    this.#spacer.style.height = `${Math.min(count * this.#rowHeight, MOST_HEIGHT)}px`;
  }

  /** @type {(node: number) => number} */
  #indexOf(node) {
    return firstIndex(this.#shown.length, (index) => this.#shown[index] >= node);
  }

  /** @returns {number} */
  #pageRows() {
    return Math.max(1, Math.floor(this.box.clientHeight / this.#rowHeight));
  }

  /** @returns {{rows: number, pixels: number}} How far the top can go down. */
  #reach() {
    const { scrollHeight, clientHeight } = this.box;
    const rows = Math.max(0, this.#shown.length - clientHeight / this.#rowHeight);
    return { rows, pixels: scrollHeight - clientHeight };
  }

  /** @param {number} top */
  #scrollTo(top) {
    const { rows, pixels } = this.#reach();
    this.#top = Math.max(0, Math.min(top, rows));
    this.box.scrollTop = rows && (this.#top / rows) * pixels;
    this.#scrollTop = this.box.scrollTop;
    this.#draw();
  }

  #followScrollBar() {
    if (this.box.scrollTop === this.#scrollTop) return;
    const { rows, pixels } = this.#reach();
    this.#scrollTop = this.box.scrollTop;
    this.#top = pixels && Math.max(0, this.#scrollTop / pixels) * rows;
    this.#draw();
  }

  // Drawing.

  #draw() {
    const first = Math.floor(this.#top);
    const nodes = [...this.#shown.subarray(first, first + this.#pageRows() + 2)];
    const least = Math.min(...nodes.map((node) => this.tree.depth(node)));
    const dropped = least - (least % LEVELS_DROPPED);
    this.#rows.replaceChildren(...nodes.map((node) => this.#row(node, dropped)));
    this.#rows.style.translate = `0 ${Math.round((first - this.#top) * this.#rowHeight)}px`;
    const selected = this.#rows.querySelector('[aria-selected="true"]');
    if (selected) this.box.setAttribute("aria-activedescendant", selected.id);
    else this.box.removeAttribute("aria-activedescendant");
  }

  /**
   * @param {number} node
   * @param {number} dropped The levels that are not indented.
   * @returns {HTMLElement}
   */
  #row(node, dropped) {
    const { tree } = this;
    const [depth, [start, end]] = [tree.depth(node), tree.range(node)];
    const indent = element("span", "indent");
    indent.style.width = `${(depth - dropped) * INDENT}px`;
    const row = element("div", tree.differs(node) ? "row differs" : "row", indent);
    if (dropped > 0) row.prepend(element("span", "depth", `[${depth}]`));
    row.append(element("span", "toggle"), ...describe(tree, node));
    row.append(element("span", "range", `${start}..${end}`));
    row.id = `${this.box.id}-${node}`;
    row.dataset.node = String(node);
    row.role = "treeitem";
    row.ariaLevel = String(depth + 1);
    row.ariaSelected = String(node === this.#selected);
    if (tree.hasChildren(node)) row.ariaExpanded = String(!this.#isFolded[node]);
    return row;
  }
}

/**
 * The name of a node, and the start of its text.
 * @param {Tree} tree
 * @param {number} node
 * @returns {HTMLElement[]}
 */
function describe(tree, node) {
  const [{ name, kind }, [start, end]] = [tree.label(node), tree.range(node)];
  const isLong = end - start > EXCERPT_LENGTH;
  const text = tree.text.slice(start, isLong ? start + EXCERPT_LENGTH : end) + (isLong ? "…" : "");
  const quoted = JSON.stringify(text);
  const span = (style, words) => element("span", style, words);
  switch (kind) {
    case "rule":
      return [span("rule", name), span("excerpt", text.replace(/\s+/g, " "))];
    case "inserted":
      return [span("token", name), span("repair", "inserted")];
    case "skipped":
      return [span("string", quoted), span("repair", "skipped")];
    default:
      // A literal's name is its quoted text, which need not be shown twice.
      return [...(name === quoted ? [] : [span("token", name)]), span("string", quoted)];
  }
}

/**
 * @param {Event} event
 * @returns {number}
 */
function nodeOf(event) {
  const row = /** @type {HTMLElement} */ (event.target).closest(".row");
  return row ? Number(row.getAttribute("data-node")) : NO_NODE;
}
