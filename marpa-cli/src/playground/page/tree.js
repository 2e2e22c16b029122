// A syntax tree as flat arrays. A node is its index in the order of the input, parents first, so
// its descendants are the nodes that follow it up to `after[node]`. Nothing here recurses.

/** @import { Range } from "./dom.js" */
/** @typedef {{name: string, kind: "rule" | "token" | "inserted" | "skipped"}} Label */

/** The words of a row: the label, the start, the end, and the depth with a bit for a difference. */
export const ROW_WORDS = 4;
export const NO_NODE = -1;

export class Tree {
  /**
   * @param {Uint32Array} rows
   * @param {Label[]} labels
   * @param {string} text The input that was parsed.
   */
  constructor(rows, labels, text) {
    this.rows = rows;
    this.labels = labels;
    this.text = text;
    this.size = rows.length / ROW_WORDS;
    this.parent = new Int32Array(this.size);
    this.after = new Uint32Array(this.size).fill(this.size);
    for (let node = 0; node < this.size; node++) {
      let open = node - 1;
      for (; open !== NO_NODE && this.depth(open) >= this.depth(node); open = this.parent[open]) {
        this.after[open] = node;
      }
      this.parent[node] = open;
    }
  }

  /** @type {(node: number) => Label} */
  label(node) {
    return this.labels[this.rows[node * ROW_WORDS]];
  }

  /** @type {(node: number) => Range} */
  range(node) {
    return [this.rows[node * ROW_WORDS + 1], this.rows[node * ROW_WORDS + 2]];
  }

  /** @type {(node: number) => number} */
  depth(node) {
    return this.rows[node * ROW_WORDS + 3] >>> 1;
  }

  /** @type {(node: number) => boolean} */
  differs(node) {
    return (this.rows[node * ROW_WORDS + 3] & 1) === 1;
  }

  /** @type {(node: number) => boolean} */
  hasChildren(node) {
    return this.after[node] > node + 1;
  }

  /**
   * The deepest node that holds the range. A caret belongs to the node that begins at it, or else
   * to the one that ends at it.
   * @param {Range} range
   * @returns {number}
   */
  nodeAt([start, end]) {
    for (let node = 0; ; ) {
      let holder = NO_NODE;
      for (let child = node + 1; child < this.after[node]; child = this.after[child]) {
        const [from, to] = this.range(child);
        if (from > start) break;
        if (from < to && end <= to) holder = child;
      }
      if (holder === NO_NODE) return node;
      node = holder;
    }
  }

  /**
   * The next node after `node` that the other reading lacks. The search wraps around.
   * @param {number} node
   * @returns {number}
   */
  nextDifference(node) {
    for (let step = 1; step <= this.size; step++) {
      const next = (node + step) % this.size;
      if (this.differs(next)) return next;
    }
    return NO_NODE;
  }
}
