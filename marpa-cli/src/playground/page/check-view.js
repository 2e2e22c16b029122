// The verdict on whether the grammar is ambiguous.

import { element, withCode } from "./dom.js";

/** @import { Range } from "./dom.js" */
/** @import { Problem } from "./problems.js" */
/** @typedef {{input: string, range: Range, rule: string, readings: [string, string]}} Witness */

/**
 * @typedef {object} Check
 * @property {string} rule
 * @property {"proved" | "ambiguous" | "unproved"} verdict
 * @property {string} reason
 * @property {Witness | null} witness
 * @property {string[]} conflicts
 * @property {number} conflictCount
 * @property {Problem[]} warnings
 */

const VERDICTS = {
  proved: { tone: "good", status: "Unambiguous", title: "is unambiguous" },
  settled: { tone: "good", status: "First reading wins", title: "takes the first of several readings" },
  ambiguous: { tone: "ambiguity", status: "Ambiguous", title: "is ambiguous" },
  unproved: { tone: "", status: "No ambiguity found", title: "seems unambiguous, but there is no proof" },
};

/**
 * @param {Check} check
 * @returns {{tone: string, status: string, title: string}}
 */
export function wording({ verdict, witness }) {
  return VERDICTS[verdict === "proved" && witness ? "settled" : verdict];
}

/**
 * @param {Check} check
 * @param {(input: string) => void} onWitness
 * @returns {HTMLElement[]}
 */
export function checkView(check, onWitness) {
  const { rule, verdict, reason, witness, conflicts, conflictCount } = check;
  const { tone, title } = wording(check);
  const parts = [element("h3", tone, element("code", "", rule), ` ${title}`)];
  parts.push(element("p", "", ...withCode(`${reason[0].toUpperCase()}${reason.slice(1)}.`)));
  if (witness) parts.push(...witnessView(witness, verdict === "proved", onWitness));
  if (conflicts.length > 0) {
    parts.push(element("h4", "", "An ambiguity could begin only at these conflicts"));
    parts.push(...conflicts.map((it) => element("div", "card", element("p", "", ...withCode(it)))));
  }
  if (conflictCount > conflicts.length) {
    parts.push(element("p", "", `And ${conflictCount - conflicts.length} more.`));
  }
  return parts;
}

/**
 * @param {Witness} witness
 * @param {boolean} isSettled Whether `first` chooses between its readings.
 * @param {(input: string) => void} onWitness
 * @returns {HTMLElement[]}
 */
function witnessView({ input, range: [start, end], rule, readings }, isSettled, onWitness) {
  const button = element("button", "primary", "Put it into the input");
  button.addEventListener("click", () => onWitness(input));
  const marked = element("mark", "", input.slice(start, end));
  const heading = isSettled ? "An input where the first reading is taken" : "An input that shows it";
  return [
    element("h4", "", heading),
    element("pre", "", input.slice(0, start), marked, input.slice(end)),
    button,
    element("h4", "", "The two readings of the marked part as ", element("code", "", rule)),
    ...readings.map((reading) => element("pre", "", reading)),
  ];
}
