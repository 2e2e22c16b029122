// The railroad diagrams of `marpa diagram`. They are in a shadow tree, so that the names of rules
// cannot clash with the ids of the page.

import { element } from "./dom.js";

export class DiagramView {
  #contents = element("div", "");

  /** @param {HTMLElement} panel */
  constructor(panel) {
    const root = panel.attachShadow({ mode: "open" });
    const link = Object.assign(element("link", ""), { rel: "stylesheet", href: "/diagrams.css" });
    root.append(link, this.#contents);
    root.addEventListener("click", (event) => {
      const anchor = /** @type {Element} */ (event.target).closest("a");
      if (!anchor) return;
      event.preventDefault();
      const target = anchor.getAttribute("href") ?? anchor.getAttribute("xlink:href");
      const section = root.getElementById(target.slice(1));
      section.tabIndex = -1;
      section.scrollIntoView();
      section.focus({ preventScroll: true });
    });
  }

  /** @param {string} html The server has escaped every part that comes from the grammar. */
  show(html) {
    this.#contents.innerHTML = html;
  }

  /** @param {string} message */
  say(message) {
    this.#contents.replaceChildren(element("p", "users", message));
  }
}
