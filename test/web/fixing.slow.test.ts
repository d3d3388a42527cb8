import { describe, expect, it, onTestFinished } from "vitest";
import { createToken } from "../../src/store/tokens.js";
import { HANDS, hasBrowser, useBrowser } from "../support/browser.js";
import { buildingFile } from "../support/house.js";
import { guid, text } from "../support/ifc.js";
import { useServer, withServer } from "../support/server.js";
import { borrowEmptyStore } from "../support/stores.js";

const PATIENCE = { timeout: 30_000 };

/** A boiler feeds a pump through a valve of the wrong kind. Two boards' circuits and a gap in a pipe are left to infer. */
function plant({ serial = "A-1", fan = "Old fan" } = {}) {
  const { file, storeys } = buildingFile("m", { Ground: 0 });
  file.aggregate(
    storeys.Ground,
    file.box("IfcSpace", "Cellar", [0, 0, 0, 9, 9, 3]),
    file.box("IfcSpace", "Loft", [9, 0, 0, 18, 9, 3]),
  );
  const pump = file.spot("IfcPump", "Pump", [2, 2, 1]);
  file.define(pump, "Pset_ManufacturerOccurrence", { SerialNumber: `IFCIDENTIFIER('${serial}')` });
  file.define(pump, "Site data", { "Weight (wet)": "IFCREAL(40.)" });
  const [boiler, valve] = [
    file.entity("IfcBoiler", "Boiler"),
    file.entity("IfcValve", "Vent", { PredefinedType: ".AIRRELEASE." }),
  ];
  file.flow(boiler, valve);
  file.flow(valve, pump);
  const board = file.define(file.entity("IfcElectricDistributionBoard", "Board"), "Electrical", {
    "Panel Name": "IFCLABEL('LP-1')",
  });
  const lights = ["Lamp", "Stray"].map((name) =>
    file.define(file.entity("IfcLightFixture", name), "Electrical", {
      Panel: "IFCLABEL('LP-1')",
      "Circuit Number": "IFCLABEL('4')",
    }),
  );
  const pipes = [
    ["Near", 4, 5, 5],
    ["Far", 5.04, 6, 5.04],
  ].map(([name, from, to, port]) => {
    const pipe = file.box("IfcPipeSegment", name, [from, 3.95, 0.95, to, 4.05, 1.05]);
    file.port(pipe, null, { ObjectPlacement: file.placement([port, 4, 1]) });
    return pipe;
  });
  const revit = file.entity("IfcSpaceHeater", "heater", { Name: text("M_Panel Radiator:Type 22:29550827") });
  file.contain(
    storeys.Ground,
    pump,
    boiler,
    valve,
    board,
    ...lights,
    ...pipes,
    file.entity("IfcFan", fan),
    file.define(revit, "Identity Data", { Mark: "IFCLABEL('RAD-7')" }),
  );
  return file;
}

describe.skipIf(!hasBrowser)("fixing a model in the explorer", () => {
  const server = useServer();
  const tab = useBrowser(server);
  const { link, button, panel, open } = tab;
  const field = (name) => tab.page.getByLabel(name, { exact: true });
  let site;
  const stored = (name, fields) => expect.poll(() => site.element(name, fields, "m"), PATIENCE);
  /** A form that closes moves the page, so a click made meanwhile can miss. Its pencil then has the keyboard. */
  const expectClosed = (label) =>
    expect.poll(() => tab.page.evaluate(() => document.activeElement.ariaLabel), PATIENCE).toBe(`Edit ${label}`);
  const openPage = (name, more = {}) => open({ view: "entity", id: site.id(name, "m"), ...more });

  describe.each(["mouse", "keyboard"])("by %s", (way) => {
    const hand = HANDS[way];
    const expectAccessible = () => way === "mouse" && tab.expectAccessible();

    it("a value is edited where it stands, with its history", async () => {
      site = await server.settledSite({ m: plant() });
      await openPage("Pump");
      await hand.press(button("Edit Serial number"));
      await hand.type(field("Serial number"), "007");
      await hand.type(field("Why (optional)"), "Read from the plate");
      await expectAccessible();
      await hand.press(button("Save"));
      await panel("History").getByText("Read from the plate").waitFor();
      await expectClosed("Serial number");
      await hand.press(button("Edit Weight (wet)"));
      await hand.type(field("Weight (wet)"), "42.5");
      await hand.press(button("Save"));
      await expectClosed("Weight (wet)");
      await hand.press(button("Edit Room"));
      await hand.press(button(/^Loft/));
      await expectClosed("Room");
      await stored("Pump", 'asset { serialNumber } space { name } property(name: "Weight (wet)") { value }').toEqual({
        asset: { serialNumber: "007" },
        space: { name: "Loft" },
        property: { value: 42.5 },
      });
    });

    it("what someone else changed meanwhile is not overwritten unseen", async () => {
      await hand.press(button("Edit Bar code"));
      await hand.type(field("Bar code"), "mine");
      await server.edit([site.id("Pump", "m"), "asset.barCode", "theirs"]);
      await hand.press(button("Save"));
      expect(await tab.page.getByRole("alert").innerText()).toContain("theirs");
      await hand.press(button("Save"));
      await stored("Pump", "asset { barCode }").toEqual({ asset: { barCode: "mine" } });
    });

    it("nor is it after a save that did not get through", async () => {
      await hand.press(button("Edit Bar code"));
      await server.edit([site.id("Pump", "m"), "asset.barCode", "theirs again"]);
      await hand.type(field("Bar code"), "mine again");
      const dropSave = (route) => (route.request().postData()?.includes("mutation") ? route.abort() : route.continue());
      await tab.page.route("**/graphql", dropSave);
      await hand.press(button("Save"));
      expect(await tab.page.getByRole("alert").innerText()).not.toContain("theirs again");
      await tab.page.unroute("**/graphql", dropSave);
      await hand.press(button("Save"));
      await tab.page.getByRole("alert").getByText("theirs again").waitFor();
      await hand.press(button("Cancel"));
    });

    it("a conflict with the next file is shown and settled, and a fan that was drawn again is paired", async () => {
      await server.edit([site.id("Old fan", "m"), "asset.barCode", "F-9"]);
      await server.load(`${site.project}/m`, plant({ serial: "B-2", fan: "New fan" }));
      await server.settled(site.project);
      await openPage("Pump");
      await panel("Asset record").getByText("The new file says B-2.").waitFor();
      await expectAccessible();
      await hand.press(button(way === "mouse" ? /^Take the file's/ : /^Keep the edit/, panel("Asset record")));
      await panel("Asset record").getByText("The new file says").waitFor({ state: "detached" });
      await stored("Pump", "asset { serialNumber }").toEqual({
        asset: { serialNumber: way === "mouse" ? "B-2" : "007" },
      });

      await hand.press(link("Changes"));
      await hand.press(button(/^Pair with an added one/));
      await hand.choose(field("Old fan is now"), "New fan · Fan");
      await expectAccessible();
      await hand.press(button("Pair them"));
      await stored("Old fan", "name asset { barCode }").toEqual({ name: "New fan", asset: { barCode: "F-9" } });
      await server.settled(site.project);
    });

    it("a sheet shows its faults, or its changes before they apply", async () => {
      await open({ view: "register", project: site.project });
      async function give(cells) {
        const [chooser] = await Promise.all([
          tab.page.waitForEvent("filechooser"),
          hand.press(button("Choose a sheet")),
        ]);
        await chooser.setFiles({
          name: "survey.csv",
          mimeType: "text/csv",
          buffer: Buffer.from(`GlobalId,asset.installedOn\n${cells}\n`),
        });
      }
      await give(`${guid("Boiler")},soon`);
      await panel("Faults, as a table").getByText("row 2").waitFor();
      await give(`${guid("Boiler")},2021-05-04\n${guid("Nobody")},2021-05-05`);
      await panel("Changes of the sheet, as a table").getByText("2021-05-04").waitFor();
      await tab.page.getByText("1 row matches nothing").waitFor();
      await expectAccessible();
      await stored("Boiler", "asset { installedOn }").toEqual({ asset: { installedOn: null } });
      await hand.press(button("Apply 1 change"));
      await panel("Latest edits").getByText("survey.csv").waitFor();
      await stored("Boiler", "asset { installedOn }").toEqual({ asset: { installedOn: "2021-05-04" } });
    });

    it("links are confirmed and rejected, and a likely one is made", async () => {
      await openPage("Board");
      await hand.press(button("Confirm the link from Board to Lamp"));
      await tab.page.getByText("Confirmed by a person").waitFor();
      await expectAccessible();
      await hand.press(button("Reject the link from Board to Stray"));
      await hand.press(button(/^Reject for good/));
      await stored("Board", "links { basis to { name } }").toEqual({
        links: [{ basis: "USER", to: { name: "Lamp" } }],
      });
      await open({ view: "findings", project: site.project, code: "OPEN_PORT" });
      await hand.press(button("Confirm, flowing to Near"));
      await stored("Near", "links { basis from { name } }").toEqual({
        links: [{ basis: "USER", from: { name: "Far" } }],
      });
    });

    it("a valve's kind is corrected from the doubt that names it", async () => {
      await openPage("Pump", { tab: "isolation" });
      await panel("0 steps").waitFor();
      expect(await panel("What the model cannot tell").innerText()).not.toContain("`");
      await hand.press(button("Edit the kind of Vent"));
      await hand.choose(field("the kind of Vent"), "Isolating");
      await expectAccessible();
      await hand.press(button("Save"));
      await link("Vent", panel("1 step")).waitFor();
    });

    it("a point is tied, to an asset that is listed by its label", async () => {
      await server.sendLines(site.project, "nae1 supply=61.5 1780000000");
      await open({ view: "points", project: site.project });
      await hand.press(button("Tie nae1.supply"));
      await hand.type(field("Or find what it measures"), "rad-7");
      await expectAccessible();
      await tab.page.getByText("Type more").waitFor({ state: "hidden" });
      await hand.press(button(/^RAD-7 · Panel Radiator, Type 22/));
      await button("Untie nae1.supply").waitFor();
      await stored("heater", "series { latest { value } }").toEqual({ series: [{ latest: { value: 61.5 } }] });
    });
  });

  it("a save that ends late leaves the keyboard in the field that was opened meanwhile", async () => {
    const { page } = tab;
    site = await server.settledSite({ m: plant() });
    await openPage("Pump");
    await button("Edit Weight (wet)").click();
    await field("Weight (wet)").fill("41");
    let hold;
    const held = new Promise((resolve) => {
      hold = resolve;
    });
    await page.route("**/graphql", (route) =>
      route.request().postData()?.includes("mutation") ? hold(route) : route.continue(),
    );
    onTestFinished(() => page.unrouteAll({ behavior: "wait" }));
    await button("Save").click();
    const save = await held;

    await button("Edit Description").click();
    await page.keyboard.type("Runs");
    await save.continue();
    await button("Edit Weight (wet)").waitFor();
    await page.keyboard.type(" hot");
    expect(await field("Description").inputValue()).toBe("Runs hot");
  });

  it("a token that may only read sees none of the controls", async () => {
    const store = await borrowEmptyStore();
    onTestFinished(store.stop);
    await withServer({ connection: store.connection }, async (own) => {
      const { project, id } = await own.settledSite({ m: plant() });
      await own.edit([id("Pump", "m"), "asset.serialNumber", "007"]);
      await own.load(`${project}/m`, plant({ serial: "B-2", fan: "New fan" }));
      await own.sendLines(project, "nae1 supply=61.5 1780000000");
      await own.settled(project);
      const pages = [
        [{ view: "entity", id: id("Pump", "m") }, "The new file says"],
        [{ view: "entity", id: id("Pump", "m"), tab: "isolation" }, "Air"],
        [{ view: "entity", id: id("Board", "m") }, "Inferred from its circuit"],
        [{ view: "findings", project, code: "OPEN_PORT" }, "may be joined"],
        [{ view: "changes", project }, "Old fan"],
        [{ view: "points", project }, "nae1.supply"],
        [{ view: "register", project }, "Latest edits"],
        [{ view: "requirements", project }, "has no requirements"],
        [{ view: "projects" }, "Last import"],
      ];
      const controls = tab.page.getByRole("button", { name: /^(Edit|Confirm|Reject|Keep|Take|Pair|Tie|Choose)/ });
      for (const write of [true, false]) {
        const { secret } = await createToken(own.database, "person", { write });
        await tab.page.goto(own.url);
        if (!write) await button("Sign out").click();
        await tab.page.getByRole("textbox", { name: "Token" }).fill(secret);
        await field("Keep me signed in on this device").check();
        await button("Sign in").click();
        await button("Sign out").waitFor();
        // A scanned label opens a new tab, which has nothing of this one's.
        await tab.page.evaluate(() => sessionStorage.clear());
        for (const [address, words] of pages) {
          const asked = tab.page.waitForResponse((response) => /mayWrite/.test(response.request().postData() ?? ""));
          await tab.page.goto(`${own.url}/?${new URLSearchParams(address)}`);
          await Promise.all([asked, tab.page.getByText(words).first().waitFor()]);
          await expect.poll(async () => (await controls.count()) > 0, { message: address.view }).toBe(write);
        }
      }
      await tab.page.goto("about:blank");
    });
  });
});
