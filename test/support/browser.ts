import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";

const onPath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)));
const executablePath = process.env.PLENUM_BROWSER ?? onPath.find(existsSync);
if (!executablePath && process.env.CI) throw new Error("CI needs Chromium.");
if (!executablePath)
  console.warn("The explorer's tests are skipped: install Chromium, or set PLENUM_BROWSER to its path.");

export const hasBrowser = Boolean(executablePath);
export const launch = (args = ["--enable-unsafe-swiftshader"]) => chromium.launch({ executablePath, args });

/** One tab for the tests of a file. A script error, a dialog or a request to another host fails the test. */
export function useBrowser(server) {
  const problems = [];
  let browser;
  const named =
    (role) =>
    (name, within = tab.page) =>
      within.getByRole(role, { name, exact: typeof name === "string" }).first();
  const tab = {
    page: undefined,
    scripts: [],
    link: named("link"),
    button: named("button"),
    panel: (name) => tab.page.getByRole("region", { name, exact: true }),
    open: (address) => tab.page.goto(`${server.url}/?${new URLSearchParams(address)}`),
    /** By all of axe's rules, in both themes. */
    async expectAccessible() {
      const { page } = tab;
      await page.waitForFunction(() => !document.querySelector(".loading, [aria-busy=true]"));
      if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
      for (const options of [{}, { runOnly: ["color-contrast", "link-in-text-block"] }]) {
        const { violations } = await page.evaluate(
          (given) => window.axe.run({ ...given, resultTypes: ["violations"] }),
          options,
        );
        expect.soft(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
        await page.evaluate(() => {
          const { dataset } = document.documentElement;
          dataset.theme = dataset.theme === "dark" ? "light" : "dark";
        });
      }
    },
  };
  beforeAll(async () => {
    browser = await launch();
    const page = await (await browser.newContext({ viewport: { width: 1280, height: 900 } })).newPage();
    page.setDefaultTimeout(30_000);
    page.on("pageerror", (error) => problems.push(error.message));
    page.on(
      "console",
      (message) => /Content Security Policy|THREE\./.test(message.text()) && problems.push(message.text()),
    );
    page.on("dialog", (dialog) => problems.push(dialog.message()));
    page.on("request", (request) => {
      if (/^https?:/.test(request.url()) && new URL(request.url()).hostname !== "127.0.0.1")
        problems.push(request.url());
      if (request.resourceType() === "script") tab.scripts.push(new URL(request.url()).pathname);
    });
    tab.page = page;
  });
  afterEach(() => expect(problems.splice(0)).toEqual([]));
  afterAll(() => browser?.close());
  return tab;
}

/** Presses Tab, or Shift and Tab, until the control has the focus. */
async function tabTo(control) {
  const handle = await control.elementHandle();
  const keyFor = (target) =>
    document.activeElement !== target &&
    (target.compareDocumentPosition(document.activeElement) & Node.DOCUMENT_POSITION_FOLLOWING ? "Shift+Tab" : "Tab");
  for (let presses = 0; presses < 200; presses++) {
    const key = await handle.evaluate(keyFor);
    if (!key) return control.page().keyboard;
    await control.page().keyboard.press(key);
  }
  throw new Error(`The keyboard does not reach ${control}.`);
}

/** The two ways to work a page. */
export const HANDS = {
  mouse: {
    press: (control) => control.click(),
    tick: (control) => control.click(),
    type: (field, text) => field.fill(text),
    choose: (list, label) => list.selectOption({ label }),
  },
  keyboard: {
    press: async (control) => (await tabTo(control)).press("Enter"),
    tick: async (control) => (await tabTo(control)).press("Space"),
    async type(field, text) {
      const keyboard = await tabTo(field);
      await keyboard.press("ControlOrMeta+A");
      await keyboard.type(text);
    },
    async choose(list, label) {
      const keyboard = await tabTo(list);
      const place = () =>
        list.evaluate(
          (select, wanted) => [...select.options].findIndex(({ text }) => text === wanted) - select.selectedIndex,
          label,
        );
      await list.getByRole("option", { name: label, exact: true }).waitFor({ state: "attached" });
      for (let away = await place(); away; away = await place())
        await keyboard.press(away > 0 ? "ArrowDown" : "ArrowUp");
    },
  },
};
