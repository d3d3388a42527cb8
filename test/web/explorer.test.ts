import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { hasBrowser, useBrowser } from "../support/browser.js";
import { Ifc, pathOf, sample, samplePath, text } from "../support/ifc.js";
import { newProject, useServer, withServer } from "../support/server.js";

describe.skipIf(!hasBrowser)("the explorer", () => {
  const server = useServer();
  const project = newProject();
  const tab = useBrowser(server);
  const { link, panel, open, expectAccessible, scripts } = tab;

  it("loads under 300 kB of script, takes a dropped file, and says why another is refused", async () => {
    const response = await open({ view: "projects" });
    expect(response.headers()["content-security-policy"]).toContain("script-src 'self';");
    await tab.page.getByLabel("Project", { exact: true }).fill(project);
    expect(
      scripts.reduce((sum, path) => sum + gzipSync(readFileSync(pathOf(`dist/web${path}`))).length, 0),
    ).toBeLessThan(300_000);
    await tab.page.locator("input[type=file]").setInputFiles(pathOf("test/fixtures/broken/web-page.ifc"));
    expect(await tab.page.getByRole("alert").textContent()).toContain("This is a web page");
    const { x, y } = await tab.page.locator(".drop").boundingBox();
    const session = await tab.page.context().newCDPSession(tab.page);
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
    await tab.page.getByLabel("Search").fill("ct-1");
    await tab.page.keyboard.press("Enter");
    await expect.poll(() => panel("Matches").locator("tbody tr").count()).toBe(3);
    await expectAccessible();
    const [download] = await Promise.all([
      tab.page.waitForEvent("download"),
      tab.page.getByRole("button", { name: "CSV" }).click(),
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
    await tab.page.getByRole("heading", { name: "CT-1-F2" }).waitFor();
    await tab.page.goBack();
    await tab.page.getByRole("heading", { name: "CT-1", exact: true }).waitFor();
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
    expect(await panel("What the model cannot tell").innerText()).toContain("The network stops at");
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
      await tab.page.getByRole("img", { name }).locator("canvas").waitFor();
    await expectAccessible();
    await link("Show query for Coefficient of performance").click();
    await tab.page.locator(".graphiql-query-editor").getByText("coefficientOfPerformance").waitFor();
    await tab.page
      .getByRole("button", { name: /^(Execute|Run)/ })
      .first()
      .click();
    await tab.page.locator(".result-window").getByText('"STATED"').first().waitFor();
  });

  it("shows findings and what changed", async () => {
    await server.load(`${project}/hvac`, sample("hvac-b"));
    await open({ view: "changes", project });
    await tab.page.getByText("Pset_CoolingTowerTypeCommon.NominalCapacity").waitFor();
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
    await open({ view: "elements", project, search: "onerror", kind: "all" });
    await link(hostile).click();
    await panel("Properties").getByText("javascript:alert(1)").waitFor();
    expect(await panel("Properties").locator("tbody a").allTextContents()).toEqual(["https://example.com/manual"]);
    await link("Trace").click();
    await tab.page.getByText("too large to draw").waitFor();
    expect(await panel("Reached").locator("tbody tr").count()).toBe(50);
  });

  it("asks for a token when the server wants one", () =>
    withServer({ ownSecret: "let-me-in" }, async ({ url }) => {
      await tab.page.goto(`${url}/?project=${project}`);
      await tab.page.getByRole("textbox", { name: "Token" }).fill("let-me-in");
      await expectAccessible();
      await tab.page.getByRole("button", { name: "Sign in" }).click();
      await panel("By class").getByText("Pump").waitFor();
      await link("Elements").click();
      const [download] = await Promise.all([
        tab.page.waitForEvent("download"),
        tab.page.getByRole("button", { name: "CSV" }).click(),
      ]);
      // The browser fetched it itself, so it went to disk as it came, and the token was not in its address.
      expect(download.url()).toMatch(/^http:(?!.*let-me-in)/);
      expect(readFileSync(await download.path(), "utf8")).toContain("P-CHW");
      await tab.page.goto("about:blank");
    }));
});
