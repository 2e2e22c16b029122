// Connects the editors, the server and the views.
//
// Each edit asks for a parse. The other questions cost more, so they wait for that answer, which
// also tells whether the grammar has mistakes. The profile and the diagrams also wait to be shown.

import { Channel, fetchAnswer } from "./channel.js";
import { checkView, wording } from "./check-view.js";
import { colours } from "./colours.js";
import { DiagramView } from "./diagram-view.js";
import { byId, element } from "./dom.js";
import { Editor } from "./editor.js";
import { ProblemList } from "./problems.js";
import { profileView, stretchMarks } from "./profile-view.js";
import { Tabs } from "./tabs.js";
import { ROW_WORDS, Tree } from "./tree.js";
import { TreeView } from "./tree-view.js";

/** @import { Question } from "./channel.js" */
/** @import { Check } from "./check-view.js" */
/** @import { Range } from "./dom.js" */
/** @import { Problem } from "./problems.js" */
/** @import { Label } from "./tree.js" */
/** @typedef {{title: string, source: Question["source"], grammar: string, input: string, start: string | null}} Document */

/**
 * @typedef {object} Parse The answer to an edit. It has only `errors` if the grammar cannot be read.
 * @property {Problem[]} [errors]
 * @property {string[]} rules
 * @property {Problem[]} grammarProblems
 * @property {Problem[]} inputProblems
 * @property {"none" | "accepted" | "ambiguous" | "rejected"} verdict
 * @property {string | null} count
 * @property {Label[]} labels
 * @property {number[]} treeSizes
 * @property {boolean} isCutShort
 * @property {Uint32Array} rows
 */

/** The check waits until the grammar has not changed for this many milliseconds. */
const CHECK_DELAY = 300;
/** An answer that takes longer than this many milliseconds is announced. */
const BUSY_DELAY = 300;
const MEND_GRAMMAR = "Mend the grammar to see this.";

/** @type {Document[]} They keep their edits while another is open. */
let documents = [];
/** @type {Document} */
let current = { title: "", source: "marpa", grammar: "", input: "", start: null };
/** Whether the newest texts have been parsed, and their grammar could be read. */
let isReady = false;
/** Whether a grammar was edited since the last download. */
let hasUnsavedEdits = false;
/** @type {Set<"check" | "profile" | "diagrams">} The views that have not been asked about the newest texts. */
const outdated = new Set();
/** @type {Problem[] | null} The warnings of the newest grammar's check, which finds more than a parse. */
let checkWarnings = null;
/** @type {import("./editor.js").Mark[]} */
let stretches = [];
let [checkTimer, busyTimer] = [0, 0];

const grammar = new Editor(byId("grammar"), () => {
  hasUnsavedEdits = true;
  onGrammarChange();
});
const input = new Editor(byId("input"), onInputChange);
const grammarProblems = new ProblemList(byId("grammar-problems"), grammar);
const inputProblems = new ProblemList(byId("input-problems"), input);
const tabs = new Tabs(document.querySelector('[role="tablist"]'), onTabChange);
const diagrams = new DiagramView(byId("diagrams"));
const readings = ["first-reading", "second-reading"].map((id) => {
  const onSelect = (range) => {
    link("selected", range);
    input.reveal(range[0]);
  };
  const onHover = (range) => link("hovered", range);
  return new TreeView(byId(id), { onHover, onSelect, onActivate: (range) => input.select(range) });
});

const channels = {
  parse: new Channel("/parse", showParse, showFailure),
  check: new Channel("/check", showCheck, showFailure),
  profile: new Channel("/profile", showProfile, showFailure),
  diagrams: new Channel("/diagrams", showDiagrams, showFailure),
  sentence: new Channel("/sentence", showSentence, showFailure),
};

// Edits, and the questions that they raise.

/** @returns {Question} */
function aboutGrammar() {
  return { source: current.source, grammar: current.grammar, start: current.start };
}

/** @param {Document} chosen */
function open(chosen) {
  current = chosen;
  grammar.open(chosen.grammar.replace(/\r\n?/g, "\n"));
  input.open(chosen.input);
  byId("crlf").checked = input.typesCrlf = chosen.input.includes("\r\n");
  byId("compare").checked = false;
  listRules([]);
  showTrees([]);
  onGrammarChange();
}

function onGrammarChange() {
  current.grammar = grammar.text;
  const isAbnf = current.source === "abnf" || /\.(abnf|txt)$/i.test(current.title);
  grammar.mark("colours", colours(current.grammar, isAbnf));
  outdateGrammarViews();
  setStatus("check-status", "", "Checking…");
  say("check", "Searching for an ambiguous input…");
  onInputChange();
}

function onInputChange() {
  current.input = input.text;
  isReady = false;
  outdate("profile");
  channels.sentence.cancel();
  link("selected", null);
  link("hovered", null);
  clearTimeout(busyTimer);
  busyTimer = setTimeout(() => setStatus("input-status", "", "Working…"), BUSY_DELAY);
  const comparesReadings = byId("compare").checked;
  channels.parse.ask({ ...aboutGrammar(), input: current.input, comparesReadings });
}

/** @param {"check" | "profile" | "diagrams"} view */
function outdate(view) {
  channels[view].cancel();
  outdated.add(view);
}

function outdateGrammarViews() {
  checkWarnings = null;
  clearTimeout(checkTimer);
  outdate("check");
  outdate("diagrams");
}

function onTabChange() {
  input.mark("stretches", tabs.current === "profile" ? stretches : []);
  link("selected", null);
  askForViews();
}

function askForViews() {
  if (!isReady) return;
  if (outdated.delete("check")) {
    checkTimer = setTimeout(() => channels.check.ask(aboutGrammar()), CHECK_DELAY);
  }
  if (tabs.current === "diagrams" && outdated.delete("diagrams")) {
    channels.diagrams.ask(aboutGrammar());
  }
  if (tabs.current === "profile" && outdated.delete("profile")) {
    channels.profile.ask({ ...aboutGrammar(), input: current.input });
  }
}

// Answers.

/**
 * @param {Parse} parse
 * @param {Question} question
 */
function showParse(parse, question) {
  clearTimeout(busyTimer);
  byId("failure").textContent = "";
  if (parse.errors) return showMistakes(parse.errors);

  isReady = true;
  listRules(parse.rules);
  const hasParser = parse.grammarProblems.every((problem) => problem.severity !== "error");
  grammarProblems.show(parse.grammarProblems);
  if (checkWarnings) addCheckWarnings();
  inputProblems.show(parse.inputProblems);
  const count = parse.count?.replace(/^\d+$/, (digits) => BigInt(digits).toLocaleString("en"));
  const counted = { 1: "1 reading", infinite: "Infinitely many readings" }[count] ?? `${count} readings`;
  const [tone, status] = {
    none: hasParser ? ["error", "Limit passed"] : ["", ""],
    accepted: ["good", count ? `Accepted, ${counted.toLowerCase()}` : "Accepted"],
    ambiguous: ["ambiguity", count ? counted : "Ambiguous"],
    rejected: ["error", "Rejected"],
  }[parse.verdict];
  setStatus("input-status", tone, status);

  let end = 0;
  const rowsOf = (size) => parse.rows.subarray(end, (end += size * ROW_WORDS));
  showTrees(parse.treeSizes.map((size) => new Tree(rowsOf(size), parse.labels, question.input)));
  byId("tree-caption").textContent = caption(parse, counted);
  askForViews();
}

/**
 * Shows why the grammar cannot be read. The last tree stays, so that typing does not make it flicker.
 * @param {Problem[]} errors
 */
function showMistakes(errors) {
  // A mistake in an included file comes and goes with no edit of the grammar.
  outdateGrammarViews();
  grammarProblems.show(errors);
  inputProblems.show([]);
  setStatus("check-status", "error", errors.length === 1 ? "1 error" : `${errors.length} errors`);
  setStatus("input-status", "", "");
  byId("tree").classList.add("stale");
  byId("tree-caption").textContent = MEND_GRAMMAR;
  say("check", MEND_GRAMMAR);
  showProfile({ errors });
  diagrams.say(MEND_GRAMMAR);
}

/** @param {Tree[]} trees */
function showTrees(trees) {
  byId("tree").classList.remove("stale");
  byId("second-reading").hidden = trees.length < 2;
  readings.forEach((view, index) => view.show(trees[index] ?? new Tree(new Uint32Array(), [], "")));
  if (trees.length === 2) readings.forEach((view) => view.revealDifference());
  else if (document.activeElement === input.area) followCaret();
}

/**
 * @param {Parse} parse
 * @param {string} counted The number of readings, in words.
 * @returns {string}
 */
function caption({ treeSizes, verdict, isCutShort }, counted) {
  if (treeSizes.length === 0) return "There is no tree.";
  if (treeSizes.length === 2) {
    const hasMarks = readings.some((view) => view.tree.nextDifference(0) >= 0);
    if (!hasMarks) return `${counted}. These two look alike: they differ only in their alternatives.`;
    const left = verdict === "accepted" ? "The grammar takes the left one. " : "";
    return `${counted}. ${left}Each marked node is missing from the other tree.`;
  }
  const nodes = treeSizes[0] === 1 ? "1 node" : `${treeSizes[0].toLocaleString("en")} nodes`;
  if (isCutShort) return `The first ${nodes}`;
  return verdict === "rejected" ? `${nodes}, after repairs` : nodes;
}

/** @param {Check & {errors?: Problem[]}} check */
function showCheck(check) {
  if (check.errors) {
    setStatus("check-status", "error", "Not checked");
    return say("check", MEND_GRAMMAR);
  }
  const { tone, status } = wording(check);
  setStatus("check-status", tone, status);
  const onWitness = (witness) => {
    byId("compare").checked ||= check.verdict === "proved";
    replaceInput(witness);
    tabs.show("tree");
    readings[0].box.focus();
  };
  byId("check").replaceChildren(...checkView(check, onWitness));
  checkWarnings = check.warnings;
  addCheckWarnings();
}

function addCheckWarnings() {
  const { problems } = grammarProblems;
  const isNew = (warning) =>
    !problems.some((it) => it.message === warning.message && it.position === warning.position);
  grammarProblems.show([...problems, ...checkWarnings.filter(isNew)]);
}

/** @param {import("./profile-view.js").Profile | {errors: Problem[]}} profile */
function showProfile(profile) {
  stretches = "errors" in profile ? [] : stretchMarks(profile);
  if ("errors" in profile) say("profile", "Mend the errors to see this.");
  else byId("profile").replaceChildren(...profileView(profile, grammar, input));
  input.mark("stretches", tabs.current === "profile" ? stretches : []);
}

/** @param {{html?: string, errors?: Problem[]}} answer */
function showDiagrams({ html, errors }) {
  if (errors) diagrams.say(MEND_GRAMMAR);
  else diagrams.show(html);
}

/** @param {{sentence?: string, errors?: Problem[]}} answer */
function showSentence({ sentence, errors }) {
  if (errors) byId("failure").textContent = `No sentence: ${errors[0].message}`;
  else replaceInput(sentence);
}

/** @param {string} message */
function showFailure(message) {
  clearTimeout(busyTimer);
  byId("failure").textContent = `No answer: ${message}`;
  setStatus("input-status", "", "");
  if (!checkWarnings) setStatus("check-status", "", "");
  byId("tree").classList.add("stale");
}

// Small parts of the page.

/**
 * @param {string} id
 * @param {string} tone
 * @param {string} words
 */
function setStatus(id, tone, words) {
  Object.assign(byId(id), { className: `status ${tone}`, textContent: words });
}

/**
 * Puts a message in place of a view.
 * @param {string} panel
 * @param {string} message
 */
function say(panel, message) {
  byId(panel).replaceChildren(element("p", "", message));
}

/**
 * Fills the menu of start rules. The chosen one stays in it even if the grammar has lost it.
 * @param {string[]} rules The default first.
 */
function listRules(rules) {
  const [first = "default", ...others] = rules;
  const chosen = current.start ?? "";
  if (chosen && !others.includes(chosen) && chosen !== first) others.push(chosen);
  const menu = byId("start");
  const names = [first, ...others];
  // Replacing the options would close the menu if it is open.
  if (names.join() !== Array.from(menu.options, (option) => option.text).join()) {
    menu.replaceChildren();
    names.forEach((name, index) => menu.add(new Option(name, index === 0 ? "" : name)));
  }
  menu.value = chosen === first ? "" : chosen;
}

/** @param {string} text */
function replaceInput(text) {
  if (text.includes("\n")) byId("crlf").checked = input.typesCrlf = text.includes("\r\n");
  input.replace(text);
}

/**
 * Marks the text of a node in the input.
 * @param {"hovered" | "selected"} layer
 * @param {Range | null} range
 */
function link(layer, range) {
  input.mark(layer, range ? [{ range, style: "linked" }] : []);
}

/** Selects the node that holds the input's caret or selection. */
function followCaret() {
  if (!isReady) return;
  const { selectionStart, selectionEnd } = input.area;
  link("selected", null);
  readings.forEach((view) => view.select(view.tree.nodeAt([selectionStart, selectionEnd])));
}

function download() {
  const name = current.source === "file" ? current.title : `grammar.${current.source}`;
  const href = URL.createObjectURL(new Blob([current.grammar]));
  Object.assign(element("a", ""), { href, download: name }).click();
  URL.revokeObjectURL(href);
  hasUnsavedEdits = false;
}

function toggleTheme() {
  const { dataset } = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  dataset.theme = (dataset.theme ?? system) === "dark" ? "light" : "dark";
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (event.key === "F8") {
    const view = readings.find((it) => it.box === event.target);
    const lists = [grammarProblems, inputProblems];
    if (event.target === input.area) lists.reverse();
    if (!view?.selectNextDifference()) lists.some((list) => list.selectNext());
  } else if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && event.target === input.area) {
    tabs.show("tree");
    followCaret();
    readings[0].box.focus();
  } else {
    return;
  }
  event.preventDefault();
}

// The start.

byId("documents").addEventListener("change", (event) => open(documents[event.target.selectedIndex]));
byId("start").addEventListener("change", (event) => {
  current.start = event.target.value || null;
  onGrammarChange();
});
byId("crlf").addEventListener("change", (event) => {
  input.typesCrlf = event.target.checked;
  input.replace(input.text.replace(/\r?\n/g, input.typesCrlf ? "\r\n" : "\n"));
});
byId("generate").addEventListener("click", () => {
  channels.sentence.ask({ ...aboutGrammar(), seed: Math.floor(Math.random() * 2 ** 32) });
});
byId("compare").addEventListener("change", onInputChange);
byId("check-status").addEventListener("click", () => tabs.show("check"));
byId("download").addEventListener("click", download);
byId("theme").addEventListener("click", toggleTheme);
document.addEventListener("keydown", onKey);
document.addEventListener("selectionchange", () => {
  if (document.activeElement === input.area) followCaret();
});
addEventListener("beforeunload", (event) => {
  if (hasUnsavedEdits) event.preventDefault();
});

tabs.show("tree");
const { answer, failure } = await fetchAnswer("/documents");
if (failure) {
  showFailure(failure);
} else {
  documents = answer;
  byId("documents").append(...documents.map(({ title }) => new Option(title)));
  open(documents[0]);
}
