// The page of `marpa playground`, in headless Chromium. `.ci/browser` runs it.

const assert = require("node:assert/strict");
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { after, before, test } = require("node:test");
const { chromium } = require("playwright-core");

/** @import { Browser, Page } from "playwright-core" */

const SUM = 'skip r"\\s+"; token N = r"[0-9]+"; sum = N | sum "+" N;';
const AMBIGUOUS = 'e = e "+" e | "n";';

/** @type {Browser} */
let browser;

before(async () => {
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: ["--disable-gpu"] });
});
after(() => browser.close());

/**
 * Runs `steps` on a playground of its own. No script may fail, and nothing may load from elsewhere.
 * @param {string} name
 * @param {Record<string, string>} files The grammar and the input, by their names.
 * @param {(page: Page) => Promise<void>} steps
 */
function scenario(name, files, steps) {
  test(name, async (context) => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), "marpa-"));
    for (const [file, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, file), text);
    const server = spawn(process.env.MARPA, ["playground", ...Object.keys(files)], { cwd: folder });
    const page = await browser.newPage({ viewport: { width: 1200, height: 720 } });
    context.after(async () => {
      server.kill();
      fs.rmSync(folder, { recursive: true });
      await page.close();
    });
    const address = String(await once(server.stdout, "data")).trim();
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => request.url().startsWith(address) || faults.push(request.url()));
    await page.goto(address);
    await page.locator("#input-status:not(:empty)").waitFor();
    await steps(page).finally(() => assert.deepEqual(faults, []));
  });
}

/**
 * Waits until an element that matches `selector` is visible and has `text`.
 * @type {(page: Page, selector: string, text: string | RegExp) => Promise<void>}
 */
function see(page, selector, text) {
  return page.locator(selector, { hasText: text }).first().waitFor();
}

/** @type {(page: Page, id: string) => Promise<string>} */
function selectedText(page, id) {
  return page.$eval(id, (area) => area.value.slice(area.selectionStart, area.selectionEnd));
}

const SELECTED = '#first-reading [aria-selected="true"]';

scenario("the tree and the input are linked both ways", { "g.marpa": SUM, input: "1 + 22" }, async (page) => {
  await page.locator(".row", { hasText: 'N"22"' }).hover();
  await see(page, "#input-pane .linked", /^22$/);
  await page.focus("#input");
  await page.keyboard.press("End");
  await page.keyboard.type(" + 333");
  await see(page, SELECTED, 'N"333"');
  await page.keyboard.press("Home");
  await see(page, SELECTED, 'N"1"');
});

scenario("it works from the keyboard", { "g.marpa": SUM, input: "1 + 22 + 3" }, async (page) => {
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await page.focus("#input");
  await press("Control+Enter", "ArrowLeft", "ArrowUp", "ArrowLeft");
  await see(page, `${SELECTED}[aria-expanded="false"]`, "1 + 22");
  assert.equal(await page.locator(".row").count(), 4);
  await press("Enter");
  assert.equal(await selectedText(page, "#input"), "1 + 22");
  await press("End", "?");
  await see(page, "#input-status", "Rejected");
  await press("Home", "F8");
  assert.equal(await selectedText(page, "#input"), "?");
  await page.focus("#tree-tab");
  await press("ArrowRight");
  await see(page, "#check h3", "sum is unambiguous");
});

scenario("problems are marked in place, with their notes", { "g.marpa": 's = "[" "😀"* "]";' }, async (page) => {
  await page.fill("#input", "[😀😀?");
  await see(page, "#input-pane .backdrop .error", /^\?$/);
  await see(page, "#input-pane .backdrop .note", /^\[$/);
  await see(page, "#input-problems", "still open");
  await page.fill("#grammar", 's = "😀" valeu; value = "a";');
  await see(page, "#grammar-pane .backdrop .error", /^valeu$/);
  await see(page, "#grammar-problems", "did you mean value");
  await page.click("#grammar-problems button");
  assert.equal(await selectedText(page, "#grammar"), "valeu");
});

scenario("a witness shows its readings side by side", { "g.marpa": AMBIGUOUS, input: "n" }, async (page) => {
  await page.click("#check-status:text('Ambiguous')");
  await page.click("#check button");
  await see(page, "#input-status", "2 readings");
  assert.equal(await page.inputValue("#input"), "n+n+n");
  assert.deepEqual(await page.locator(".differs .range").allTextContents(), ["0..3", "2..5"]);
  await page.focus("#input");
  await page.keyboard.press("Control+z");
  await see(page, "#input-status", "Accepted");
});

scenario("the examples have profiles, diagrams and sentences", {}, async (page) => {
  await page.selectOption("#documents", "Unbounded lookahead");
  await page.click("#profile-tab");
  await see(page, "#input-pane .stretch", ", y, z)");
  await page.click("#profile .remark:has-text('param')");
  assert.equal(await selectedText(page, "#grammar"), "NAME");

  await page.selectOption("#documents", "Web address (ABNF)");
  await page.click("#diagrams-tab");
  await page.click("#diagrams svg a:has-text('query')");
  await see(page, "#diagrams section:focus h2", "query");
  await page.selectOption("#start", "port");
  await see(page, "#input-status", "Rejected");
  await page.click("#generate");
  await see(page, "#input-status", "Accepted");
  assert.match(await page.inputValue("#input"), /^\d{1,5}$/);
});

scenario("carriage returns are kept", { "g.abnf": 's = 1*("a" CRLF)\r\n', input: "a\r\n" }, async (page) => {
  await page.focus("#input");
  for (const key of ["Control+End", "a", "Enter"]) await page.keyboard.press(key);
  await see(page, ".row", /^s.*0\.\.6$/);
  await see(page, "#input-status", "Accepted");
  await page.uncheck("#crlf");
  await see(page, "#input-status", "Rejected");
});

const TAG = "<img src=x onerror=alert(1)>";
const TAGS = { "g.marpa": `/// ${TAG}\ninput = "${TAG}" | "${TAG}"i;`, input: TAG };

scenario("the user's text stays text", TAGS, async (page) => {
  await see(page, "#input-problems", TAG);
  for (const view of ["tree", "check", "profile", "diagrams"]) {
    await page.click(`#${view}-tab`);
    await see(page, `#${view}`, view === "profile" ? "LR stack" : TAG);
  }
  assert.equal(await page.locator("main img").count(), 0);
});

scenario("a late answer does not replace a newer one", { "g.marpa": SUM, input: "1" }, async (page) => {
  const held = new Promise((resolve) => page.route("**/parse", resolve, { times: 1 }));
  await page.fill("#input", "old");
  const route = await held;
  const response = await route.fetch();
  await page.fill("#input", "7 + 8");
  await see(page, ".row", 'N"8"');
  await route.fulfill({ response });
  await page.click("#profile-tab");
  await see(page, "#profile", "0 of 3 tokens");
  assert.equal(await page.textContent("#input-status"), "Accepted");
});

const MEGABYTE = { "g.marpa": SUM, input: `${"1 + 22 + 333 + 4444 + 55555 + 6 + 77 +\n".repeat(27_000)}987` };

scenario("a deep tree of a megabyte draws only what is in view", MEGABYTE, async (page) => {
  await see(page, "#tree-caption", "567,002 nodes");
  await page.focus("#input");
  await page.keyboard.press("Control+End");
  await page.keyboard.type("6");
  await see(page, SELECTED, 'N"9876"');
  await page.keyboard.press("Control+Home");
  await see(page, SELECTED, '[189001]N"1"');
  assert.ok((await page.locator("*").count()) < 1000);
});

scenario("the colours follow the system until they are switched", {}, async (page) => {
  const background = () => page.$eval("body", (body) => getComputedStyle(body).backgroundColor);
  const light = await background();
  await page.emulateMedia({ colorScheme: "dark" });
  assert.notEqual(await background(), light);
  await page.click("#theme");
  assert.equal(await background(), light);
});
