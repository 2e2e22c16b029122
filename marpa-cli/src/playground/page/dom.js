// Building elements. Text enters the page only as text nodes, so none of it can become markup.

/** @typedef {[number, number]} Range A start and an end, in UTF-16 code units. */

/**
 * @param {string} id
 * @returns {any}
 */
export function byId(id) {
  return document.getElementById(id);
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node | string)} children
 * @returns {HTMLElement}
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * Sets the parts of a message that stand between backticks as code.
 * @param {string} message
 * @returns {(Node | string)[]}
 */
export function withCode(message) {
  const pieces = message.split("`");
  if (pieces.length % 2 === 0) return [message];
  return pieces.map((piece, index) => (index % 2 ? element("code", "", piece) : piece));
}

/**
 * A length in pixels that the style sheet defines.
 * @param {string} name
 * @returns {number}
 */
export function styleLength(name) {
  return parseFloat(getComputedStyle(document.documentElement).getPropertyValue(name));
}

/**
 * The first index below `length` for which `isPast` holds, or else `length`.
 * @param {number} length
 * @param {(index: number) => boolean} isPast It is false up to some index, and true from there on.
 * @returns {number}
 */
export function firstIndex(length, isPast) {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isPast(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
