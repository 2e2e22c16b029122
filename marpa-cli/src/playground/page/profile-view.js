// Where the input left the LR stack, and the conflicts that cost the most.

import { element, withCode } from "./dom.js";
import { remark } from "./problems.js";

/** @import { Range } from "./dom.js" */
/** @import { Editor, Mark } from "./editor.js" */
/** @import { Remark } from "./problems.js" */
/** @typedef {{share: number, cost: string, reason: string, choices: Remark[], costliest: Remark}} Conflict */

/**
 * @typedef {object} Profile
 * @property {string} summary
 * @property {number} tokens
 * @property {number} onChart
 * @property {number} recalled
 * @property {number} onAutomaton
 * @property {Conflict[]} conflicts The costliest first.
 * @property {[Range, number][]} stretches Each with the rank of its conflict.
 */

/** The conflicts from this rank on share one colour. */
const LAST_COLOUR = 4;
const MOST_CHOICES = 12;

/**
 * @param {Profile} profile
 * @param {Editor} grammar
 * @param {Editor} input
 * @returns {HTMLElement[]}
 */
export function profileView(profile, grammar, input) {
  const { summary, conflicts } = profile;
  const [headline, counts] = summary.slice(0, -1).split(" (");
  const afterword = conflicts.length > 0 ? "The input shows each stretch in its conflict's colour." : "";
  const parts = [element("h3", "", headline), element("p", "", `${counts}. ${afterword}`), ...meter(profile)];
  if (conflicts.length > 0) parts.push(element("h4", "", "The conflicts that cost the most"));
  return [...parts, ...conflicts.map((conflict, rank) => card(conflict, rank, grammar, input))];
}

/**
 * @param {Profile} profile
 * @returns {Mark[]}
 */
export function stretchMarks({ stretches }) {
  return stretches.map(([range, rank]) => ({ range, style: `stretch ${toneOf(rank)}` }));
}

/** @type {(rank: number) => string} */
function toneOf(rank) {
  return `rank-${Math.min(rank, LAST_COLOUR)}`;
}

/**
 * A bar of the tokens by what parsed them, and its legend.
 * @param {Profile} profile
 * @returns {HTMLElement[]}
 */
function meter({ tokens, onChart, recalled, onAutomaton }) {
  const [bar, legend] = [element("div", "meter"), element("p", "legend")];
  const means = [
    { tone: "on-stack", words: "on the stack", count: tokens - onChart - recalled - onAutomaton },
    { tone: "on-chart", words: "on the chart", count: onChart },
    { tone: "recalled", words: "in remembered stretches", count: recalled },
    { tone: "on-automaton", words: "on the automaton", count: onAutomaton },
  ];
  for (const { tone, words, count } of means.filter((it) => it.count > 0)) {
    bar.appendChild(element("span", tone)).style.flexGrow = String(count);
    legend.append(element("span", tone, `${count} ${words}`));
  }
  return [bar, legend];
}

/**
 * @param {Conflict} conflict
 * @param {number} rank
 * @param {Editor} grammar
 * @param {Editor} input
 * @returns {HTMLElement}
 */
function card({ share, cost, reason, choices, costliest }, rank, grammar, input) {
  const more = choices.length - MOST_CHOICES;
  return element(
    "div",
    `card ${toneOf(rank)}`,
    element("h4", "", `${(100 * share).toFixed(1)}% of the cost `, element("span", "", cost)),
    element("p", "", ...withCode(reason[0].toUpperCase() + reason.slice(1))),
    ...choices.slice(0, MOST_CHOICES).map((choice) => remark(choice, grammar)),
    ...(more > 0 ? [element("p", "", `and ${more} more`)] : []),
    remark(costliest, input),
  );
}
