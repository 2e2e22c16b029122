// A row of tabs that works from the keyboard.

import { byId } from "./dom.js";

export class Tabs {
  /** The id of the panel that is shown. */
  current = "";

  /**
   * @param {HTMLElement} list
   * @param {() => void} onChange
   */
  constructor(list, onChange) {
    this.onChange = onChange;
    this.tabs = /** @type {HTMLElement[]} */ ([...list.children]);
    this.tabs.forEach((tab, index) => {
      tab.addEventListener("click", () => this.show(panelOf(tab)));
      tab.addEventListener("keydown", (event) => {
        const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
        if (target === undefined) return;
        event.preventDefault();
        const next = this.tabs.at(target % this.tabs.length);
        next.focus();
        next.click();
      });
    });
  }

  /** @param {string} panel */
  show(panel) {
    if (panel === this.current) return;
    this.current = panel;
    for (const tab of this.tabs) {
      const isShown = panelOf(tab) === panel;
      tab.ariaSelected = String(isShown);
      tab.tabIndex = isShown ? 0 : -1;
      byId(panelOf(tab)).hidden = !isShown;
    }
    this.onChange();
  }
}

/**
 * @param {HTMLElement} tab
 * @returns {string}
 */
function panelOf(tab) {
  return tab.getAttribute("aria-controls");
}
