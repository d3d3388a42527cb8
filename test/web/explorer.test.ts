import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { gzipSync } from "node:zlib";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { Ifc, pathOf, sample, samplePath, text } from "../support/ifc.js";
import { newProject, useServer, withServer } from "../support/server.js";

const onPath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)));
const executablePath = process.env.PLENUM_BROWSER ?? onPath.find(existsSync);
if (!executablePath && process.env.CI) throw new Error("CI needs Chromium.");
if (!executablePath)
  console.warn("The explorer's tests are skipped: install Chromium, or set PLENUM_BROWSER to its path.");

describe.skipIf(!executablePath)("the explorer", () => {
  const server = useServer();
  const project = newProject();
  const [problems, scripts] = [[], []];
  let browser;
  let page;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath });
    page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
    page.setDefaultTimeout(60_000);
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("console", (message) => /Content Security Policy/.test(message.text()) && problems.push(message.text()));
    page.on("dialog", (dialog) => problems.push(dialog.message()));
    page.on("request", (request) => {
      if (/^https?:/.test(request.url()) && new URL(request.url()).hostname !== "127.0.0.1")
        problems.push(request.url());
      if (request.resourceType() === "script") scripts.push(new URL(request.url()).pathname);
    });
  });
  afterEach(() => expect(problems.splice(0)).toEqual([]));
  afterAll(() => browser?.close());

  const link = (name, within = page) => within.getByRole("link", { name, exact: typeof name === "string" }).first();
  const panel = (name) => page.getByRole("region", { name, exact: true });
  const open = (address) => page.goto(`${server.url}/?${new URLSearchParams(address)}`);

  /** In both themes. */
  async function expectAccessible() {
    await page.waitForFunction(() => !document.querySelector(".loading"));
    await page.evaluate(axe.source);
    for (let theme = 0; theme < 2; theme++) {
      const { violations } = await page.evaluate(() => window.axe.run());
      expect(
        violations
          .filter(({ impact }) => ["serious", "critical"].includes(impact))
          .map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
      ).toEqual([]);
      await page.getByRole("button", { name: /theme/ }).click();
    }
  }

  it("loads under 300 kB of script, takes a dropped file, and says why another is refused", async () => {
    const response = await open({ view: "projects" });
    expect(response.headers()["content-security-policy"]).toContain("script-src 'self';");
    await page.getByLabel("Project", { exact: true }).fill(project);
    expect(
      scripts.reduce((sum, path) => sum + gzipSync(readFileSync(pathOf(`dist/web${path}`))).length, 0),
    ).toBeLessThan(300_000);
    await page.locator("input[type=file]").setInputFiles(pathOf("test/fixtures/broken/web-page.ifc"));
    expect(await page.getByRole("alert").textContent()).toContain("This is a web page");
    const { x, y } = await page.locator(".drop").boundingBox();
    const session = await page.context().newCDPSession(page);
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      await session.send("Input.dispatchDragEvent", {
        type,
        x: x + 20,
        y: y + 20,
        data: { items: [], files: [samplePath("hvac")], dragOperationsMask: 1 },
      });
    }
    await link(`Open ${project}`).waitFor();
    await expectAccessible();
  });

  it("leads from a chart to CT-1 and to its fans, and back", async () => {
    await link(`Open ${project}`).click();
    await expectAccessible();
    await link(/^Roof/, panel("By storey")).click();
    await page.getByLabel("Search").fill("ct-1");
    await page.keyboard.press("Enter");
    await expect.poll(() => panel("Matches").locator("tbody tr").count()).toBe(3);
    await expectAccessible();
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("button", { name: "CSV" }).click(),
    ]);
    expect(
      readFileSync(await download.path(), "utf8")
        .trim()
        .split("\n"),
    ).toHaveLength(4);
    await link("CT-1").click();
    await panel("Asset record").getByText("004711").waitFor();
    await expectAccessible();
    await link(/^CT-1-F2/, panel("Neighbourhood")).click();
    await page.getByRole("heading", { name: "CT-1-F2" }).waitFor();
    await page.goBack();
    await page.getByRole("heading", { name: "CT-1", exact: true }).waitFor();
  });

  it("says that a breaker is switched off, and what an isolation cannot know", async () => {
    const file = new Ifc();
    const [breaker, pump] = [file.entity("IfcProtectiveDevice", "Breaker"), file.entity("IfcPump", "Lone pump")];
    file.flow(breaker, pump);
    const site = await server.settledSite({ power: file });
    await open({ view: "elements", project: site.project, selector: "IfcPump" });
    await link("Lone pump").click();
    await link("Isolate").click();
    await link(/Breaker.*SWITCH OFF/).waitFor();
    expect(await panel("1 step").innerText()).toContain("Switch off");
    expect(await panel("Schematic").innerText()).toContain("The network stops at");
    await expectAccessible();
  });

  it("isolates P-CHW, saying in words what to shut and what loses service", async () => {
    await open({ view: "elements", project, selector: "IfcPump" });
    await link("P-CHW").click();
    await link("Isolate").click();
    await link(/V-RISER.*SHUT/).waitFor();
    await link(/CC-101.*NO SERVICE/).waitFor();
    expect(await panel("3 steps").locator("tbody tr").count()).toBe(3);
    await expectAccessible();
    await link("Trace").click();
    await link(/^CC-102/, panel("Schematic")).waitFor();
    await expectAccessible();
  });

  it("charts a series and COP, and opens the query behind them", async () => {
    await open({ view: "elements", project, search: "CMP-1" });
    await link("CMP-1").click();
    await link("Readings").click();
    await link("InputPower").click();
    for (const name of [/^Chart of InputPower: from 80 to 94/, /^Chart of COP/])
      await page.getByRole("img", { name }).locator("canvas").waitFor();
    await expectAccessible();
    await link("Show query for Coefficient of performance").click();
    await page.locator(".graphiql-query-editor").getByText("coefficientOfPerformance").waitFor();
    await page
      .getByRole("button", { name: /^(Execute|Run)/ })
      .first()
      .click();
    await page.locator(".result-window").getByText('"STATED"').first().waitFor();
  });

  it("shows findings and what changed", async () => {
    await server.load(`${project}/hvac`, sample("hvac-b"));
    await open({ view: "changes", project });
    await page.getByText("Pset_CoolingTowerTypeCommon.NominalCapacity").waitFor();
    await expectAccessible();
    await link("Findings").click();
    await link("Open port (1)").click();
    await panel("Open port").getByText("is connected to nothing").waitFor();
    await expectAccessible();
  });

  it("shows a file's text as text, and offers the table for a trace too large to draw", async () => {
    const file = new Ifc();
    const hostile = "<img src=x onerror=alert(1)>";
    const pumps = Array.from({ length: 1100 }, (_, i) =>
      file.entity("IfcPump", `P${i}`, i ? {} : { Name: text(hostile) }),
    );
    for (const pump of pumps.slice(1)) file.flow(pumps[0], pump);
    file.define(pumps[0], "S", { A: "IFCTEXT('javascript:alert(1)')", B: "IFCTEXT('https://example.com/manual')" });
    await server.load(`${project}/odd`, file);
    await open({ view: "elements", project, search: "onerror" });
    await link(hostile).click();
    await panel("Properties").getByText("javascript:alert(1)").waitFor();
    expect(await panel("Properties").locator("tbody a").allTextContents()).toEqual(["https://example.com/manual"]);
    await link("Trace").click();
    await page.getByText("too large to draw").waitFor();
    expect(await panel("Reached").locator("tbody tr").count()).toBe(50);
  });

  it("asks for a token when the server wants one", () =>
    withServer({ ownSecret: "let-me-in" }, async ({ url }) => {
      await page.goto(`${url}/?project=${project}`);
      await page.getByRole("textbox", { name: "Token" }).fill("let-me-in");
      await expectAccessible();
      await page.getByRole("button", { name: "Sign in" }).click();
      await panel("By class").getByText("Pump").waitFor();
      await page.goto("about:blank");
    }));
});
