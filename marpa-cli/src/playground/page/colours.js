// Colours for a grammar's text. They go by how it looks, so they need no answer from the server.

/** @import { Mark } from "./editor.js" */

/**
 * Each group is named for its class in the style sheet.
 * @param {RegExp[]} groups
 * @returns {RegExp}
 */
function anyOf(groups) {
  return new RegExp(groups.map((group) => group.source).join("|"), "gm");
}

const NOTATION = anyOf([
  /(?<comment>\/\/.*|\/\*[^]*?(?:\*\/|$(?![^])))/,
  /(?<pattern>\bb?r(?<hashes>#*)"[^]*?(?:"\k<hashes>i?|$(?![^])))/,
  /(?<string>(?:\bb)?"(?:[^"\\\n]|\\.)*"?i?)/,
  /(?<keyword>#!?\[\w*|\]|@\w+|=>\??|\b(?:pub|token|skip|include)\b)/,
  /(?<token>\b[A-Z][A-Z0-9_]*\b)/,
  /(?<rule>\b\w+(?=(?:<[\w, ]{0,80}>)? *=(?!>)))/,
]);

const ABNF = anyOf([
  /(?<comment>;.*)/,
  /(?<string>(?:%[si])?"[^"\n]*")/,
  /(?<pattern>%[xdb][0-9A-Fa-f.-]+)/,
  /(?<rule>(?<![\w-])[A-Za-z][\w-]*(?= *=))/,
  /(?<token>(?<![A-Za-z-])[A-Z]{2,}(?![\w-]))/,
  /(?<keyword>\b\d*[*#]\d*|[*#]\d*)/,
]);

/**
 * @param {string} text
 * @param {boolean} isAbnf
 * @returns {Mark[]}
 */
export function colours(text, isAbnf) {
  return Array.from(text.matchAll(isAbnf ? ABNF : NOTATION), (match) => ({
    range: [match.index, match.index + match[0].length],
    style: Object.keys(match.groups).find((name) => match.groups[name] !== undefined),
  }));
}
