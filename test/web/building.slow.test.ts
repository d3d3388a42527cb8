import jsQR from "jsqr";
import { beforeAll, describe, expect, it } from "vitest";
import { COLOURS } from "../../web/building/marks.js";
import { HANDS, hasBrowser, launch, useBrowser } from "../support/browser.js";
import { useServer } from "../support/server.js";

const PATIENCE = { timeout: 30_000 };

describe.skipIf(!hasBrowser)("the sample in the explorer", () => {
  const server = useServer();
  const tab = useBrowser(server);
  const { link, button, panel, open } = tab;
  let site;
  beforeAll(async () => {
    site = await server.riverside();
  });

  const drawing = (name = /^Plan of/) => tab.page.getByRole("application", { name });
  /** Where a point of Block A is while the plan shows it all: 36.7 by 16.7 m, in the middle, with a margin of 22 px. */
  async function spotOf(x, y) {
    const { width, height } = await drawing().boundingBox();
    const scale = Math.min((width - 44) / 36.7, (height - 44) / 16.7);
    return { x: width / 2 + (x - 18) * scale, y: height / 2 - (y - 8) * scale };
  }
  const colourAt = async (x, y) =>
    drawing()
      .locator("canvas")
      .evaluate(
        (canvas, at) => {
          const density = canvas.width / canvas.clientWidth;
          const pixel = canvas.getContext("2d").getImageData(at.x * density, at.y * density, 1, 1).data;
          return `#${[...pixel]
            .slice(0, 3)
            .map((value) => value.toString(16).padStart(2, "0"))
            .join("")}`;
        },
        await spotOf(x, y),
      );
  const expectColour = (x, y) => expect.poll(() => colourAt(x, y), PATIENCE);
  const [PLAIN_ROOM, NOTHING] = ["#f4f6f8", "#000000"];
  const legend = () =>
    expect.poll(() => tab.page.getByRole("list", { name: "What the colours mean" }).innerText(), PATIENCE);

  /** What the screen shows, which for 3D cannot be read from its canvas. */
  async function pixelsOf(locator) {
    const { width, height, data } = await tab.page.evaluate(
      async (png) => {
        const image = Object.assign(new Image(), { src: `data:image/png;base64,${png}` });
        await image.decode();
        const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
        context.drawImage(image, 0, 0);
        const bytes = context.getImageData(0, 0, image.width, image.height).data;
        return {
          width: image.width,
          height: image.height,
          data: new TextDecoder("latin1").decode(bytes.map((byte) => byte >> 1)),
        };
      },
      (await locator.screenshot()).toString("base64"),
    );
    return { width, height, data: Uint8ClampedArray.from(Buffer.from(data, "latin1"), (byte) => byte << 1) };
  }

  describe.each(["mouse", "keyboard"])("by %s", (way) => {
    const hand = HANDS[way];
    const byMouse = way === "mouse";
    const expectAccessible = () => byMouse && tab.expectAccessible();

    it("a plan moves, and a room tells what is in it and what serves it", async () => {
      await open({ project: site.project });
      await drawing(/^Plan of Level 1/).waitFor();
      await expectAccessible();
      await hand.press(link("Building"));
      await panel("Rooms").waitFor();
      await expectColour(1, 3).toBe(PLAIN_ROOM);
      if (byMouse) {
        await drawing().hover({ position: await spotOf(5, 3) });
        await tab.page.mouse.down();
        await drawing().hover({ position: await spotOf(10, 3) });
        await tab.page.mouse.up();
      } else {
        await hand.press(drawing());
        await tab.page.keyboard.press("ArrowLeft");
      }
      await expectColour(1, 3).toBe(NOTHING);
      await hand.press(button("Fit it all in"));
      await expectColour(18, -1).toBe(NOTHING);
      if (byMouse)
        await drawing()
          .hover()
          .then(() => tab.page.mouse.wheel(0, -120));
      else await hand.press(drawing()).then(() => tab.page.keyboard.press("+"));
      await expectColour(18, -1).not.toBe(NOTHING);
      await hand.press(button("Fit it all in"));

      if (byMouse) await drawing().click({ position: await spotOf(16.5, 2.5) });
      else await hand.press(link("102 Café"));
      await link("CC-102", panel("102 Café")).waitFor();
      for (const plant of ["CH-1", "P-CHW", "AHU-1", "DB-L1"]) await link(plant, panel("What serves it")).waitFor();
      await expectAccessible();
      if (byMouse) await drawing().click({ position: await spotOf(21.5, 3.5) });
      else await hand.press(link("CC-102", panel("102 Café")));
      await panel("Where it is").waitFor();
      expect(await tab.page.getByRole("heading", { level: 1 }).innerText()).toBe("CC-102");
      await expectColour(21.5, 3.6).toBe(COLOURS.focus);
      await expectAccessible();
    });

    it("a plan is coloured by class, system, a property and a reading as it comes", async () => {
      await open({ view: "building", project: site.project });
      const colourBy = (label) => hand.choose(tab.page.getByLabel("Colour by"), label);
      await colourBy("Class");
      await legend().toContain("Light fixture");
      await colourBy("System");
      await legend().toMatch(/^Chilled water\s+Supply air/);
      await expectColour(21.5, 3.5).toBe("#1f7fd1");
      await colourBy("A property");
      await hand.type(tab.page.getByRole("searchbox", { name: "Property" }), "floorarea");
      await tab.page.getByText("Type more").waitFor({ state: "hidden" });
      await hand.press(button(/^NetFloorArea/));
      await link(/^101 Open office · 102.2 m/).waitFor();
      await expectAccessible();
      await colourBy("Latest reading");
      await hand.choose(tab.page.getByLabel("Reading", { exact: true }), "Temperature");
      await link(/^102 Café · \d/).waitFor();
      const [value, day] = byMouse ? [31.5, 2] : [12.5, 3];
      await server.sendTrend(site.project, `Time,TS-102.Temperature [degC]\n2026-07-0${day}T00:00:00Z,${value}\n`);
      await link(`102 Café · ${value} °C`).waitFor();
      await expectAccessible();
    });

    it("a requirement leads to what fails it, in a list and on the plan", async () => {
      await open({ view: "requirements", project: site.project });
      await hand.press(link(/fail.*serial number/));
      await link("AHU-1", panel("What fails: Plant has a serial number")).waitFor();
      await expectAccessible();
      await hand.press(link("Show on the plan"));
      await hand.press(link("Roof"));
      await drawing(/^Plan of Roof/).waitFor();
      await expectColour(27, 12.5).toBe(COLOURS.act);
    });

    it("an isolation and a trace are drawn on the plan, and the isolation prints on one page", async () => {
      await open({ view: "entity", id: site.id("ST-1") });
      await hand.press(link("Isolate"));
      await panel("Where to go").waitFor();
      // Beside the number in each valve's pin; and a room on each side of the strainer.
      for (const x of [16.9, 20.3]) await expectColour(x - 0.25, 7.5).toBe(COLOURS.act);
      await expectColour(34, 1.8).not.toBe(PLAIN_ROOM);
      for (const y of [3, 7.4]) await expectColour(1, y).toBe(PLAIN_ROOM);
      expect(await panel("Places without service").getByRole("list").first().getByRole("link").allInnerTexts()).toEqual(
        ["102 Café", "103 Reception", "104 Meeting room", "109 Server room", "110 Project office"],
      );
      await expectAccessible();
      // A coil that is shut in gives no service either.
      await open({ view: "entity", id: site.id("CC-101"), tab: "isolation" });
      await expectColour(1, 3).toMatch(/^#e/);
      await open({ view: "entity", id: site.id("ST-1") });
      await hand.press(link("Trace"));
      await hand.press(link("20 links"));
      await panel("Where it goes").waitFor();
      await expectColour(21.5, 3.5).toBe(COLOURS.reached);
      await expectColour(12.5, 3.5).not.toBe(COLOURS.reached);

      await open({ view: "entity", id: site.id("L-1", "electrical"), tab: "isolation" });
      await hand.press(link("Sheet to print"));
      await drawing().waitFor();
      expect(await tab.page.locator(".sheet h2").allInnerTexts()).toEqual([
        "Read first: what the model cannot tell",
        "Steps",
        "Shut in",
        "Loses service",
      ]);
      expect(await tab.page.locator(".sheet").innerText()).toContain(
        "Switch off circuit 1 at DB-L1, Level 1, 107 Riser",
      );
      await expectAccessible();
      await open({ view: "sheet", id: site.id("P-CW") });
      await drawing().waitFor();
      for (const format of ["A4", "Letter"])
        expect((await tab.page.pdf({ format })).toString("latin1").match(/\/Type\s*\/Page\b/g)).toHaveLength(1);
    });

    it("a failure is drawn with its chain and its remedy, which a click records", async () => {
      await open({ view: "entity", id: site.id("DB-M", "electrical") });
      await hand.press(link("What if this fails?"));
      await panel("What stops in turn").getByText("That cuts off 14 consumers").waitFor();
      await hand.press(link(/^Level 1/));
      await expectColour(1, 3).toMatch(/^#e/);
      await expectAccessible();
      await hand.press(button("Mark as open (V-P2-OUT)"));
      await panel("Loses service").getByText("No consumer loses a service").waitFor();
      await open({ view: "entity", id: site.id("V-P2-OUT") });
      await hand.press(button("Mark as shut (V-P2-OUT)"));
      await button("Mark as open (V-P2-OUT)").waitFor();
      await hand.press(link("Outages"));
      await hand.press(link("What is off"));
      await link("V-P2-OUT").waitFor();
      await hand.press(link("What matters most"));
      await expect.poll(() => tab.page.locator("tbody tr").first().innerText(), PATIENCE).toMatch(/^DB-1\s/);
      await expectAccessible();
    });

    it("complaints lead to their causes, and several elements share one sheet", async () => {
      async function collect(label, search, name) {
        await hand.press(button(label));
        await hand.type(tab.page.getByRole("searchbox", { name: label }), search);
        await tab.page.getByText("Type more").waitFor({ state: "hidden" });
        await hand.press(button(name));
        await hand.press(button("Done"));
      }
      await open({ view: "outages", project: site.project });
      await collect("Add a room with a complaint", "Café", /^102 Café/);
      await collect("Add a room with a complaint", "Reception", /^103 Reception/);
      await collect("Add a room that is fine", "101", /^101 Open office/);
      await hand.press(link("Chilled water"));
      await link("ST-1", panel("Likely causes, the most local first")).waitFor();
      await expectAccessible();

      await open({ view: "entity", id: site.id("P-CHW"), tab: "isolation" });
      await collect("Add one to work on", "ST-1", /^ST-1/);
      await panel("5 steps").waitFor();
      await hand.press(link("Electrical"));
      await hand.press(link("Sheet to print"));
      await tab.page.getByText("Not a full isolation: electrical only").waitFor();
      await open({ view: "sheet", id: site.id("P-CHW"), with: site.id("ST-1") });
      await expect
        .poll(() => tab.page.locator("figcaption").allInnerTexts(), PATIENCE)
        .toEqual(["Basement", "Level 1"]);
      expect(await tab.page.locator(".sheet").innerText()).toMatch(/Shut in\s+P-CHW; ST-1\./);
    });

    it("3D loads only when it is opened, cuts by storey, picks, and shows the same marks", async () => {
      await open({ view: "entity", id: site.id("ST-1"), tab: "isolation" });
      await drawing().waitFor();
      expect(tab.scripts.splice(0).filter((path) => /Scene/.test(path))).toEqual([]);
      await hand.press(link("3D"));
      const scene = drawing(/^The building in 3D/);
      await expect
        .poll(
          () =>
            scene
              .locator(".pin")
              .allInnerTexts()
              .then((pins) => pins.sort()),
          PATIENCE,
        )
        .toEqual(["", "1", "2"]);
      await expectAccessible();
      await hand.press(link("Basement"));
      await expect.poll(() => scene.locator(".pin").count(), PATIENCE).toBe(0);
      await tab.page.waitForSelector(".drawing[aria-busy=false]");
      const inkOf = async () => (await pixelsOf(scene)).data.filter((value) => value < 170).length;
      const ghosted = await inkOf();
      await hand.tick(tab.page.getByLabel("See through walls"));
      await expect.poll(inkOf, PATIENCE).toBeGreaterThan(3 * ghosted);
      await hand.press(scene);
      expect(await tab.page.locator(".picked a").innerText()).toMatch(/^(W|S|D|Stair)-B\d\d$/);
      expect(tab.scripts.splice(0).some((path) => /Scene/.test(path))).toBe(true);
    });

    it("a label's code opens its asset's page, which fits a phone", async () => {
      await open({ view: "elements", project: site.project, search: "CT-2-F2" });
      await hand.press(link("QR labels"));
      const code = tab.page.getByRole("img", { name: "QR code of CT-2-F2" });
      await code.waitFor();
      await expectAccessible();
      // As near as a phone would be held.
      await tab.page.addStyleTag({ content: ".labels { zoom: 3 }" });
      const { data, width, height } = await pixelsOf(code);
      await tab.page.setViewportSize({ width: 375, height: 700 });
      await tab.page.goto(jsQR(data, width, height).data);
      await panel("Properties").getByText("18.5 kW").waitFor();
      await drawing(/^Plan of Roof/).waitFor();
      expect(await tab.page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
      await expectAccessible();
      await tab.page.setViewportSize({ width: 1280, height: 900 });
    });

    it("a list opens on the assets, and its columns are chosen", async () => {
      await tab.page.evaluate(() => localStorage.clear());
      await open({ view: "elements", project: site.project, search: "CHW" });
      const cells = (column) =>
        expect.poll(() => panel("Matches").locator(`td:${column}-child`).allInnerTexts(), PATIENCE);
      await cells("first").toEqual(["P-CHW", "P-CHW-2"]);
      await hand.type(tab.page.getByLabel("Search"), "axial");
      await hand.press(button("Find"));
      await hand.press(button("Columns"));
      await hand.tick(tab.page.getByLabel("Model number"));
      await cells("last").toEqual(Array(4).fill("AX-1800"));
      await hand.type(tab.page.getByLabel("Add a property"), "powerrate");
      await tab.page.getByText("Type more").waitFor({ state: "hidden" });
      await hand.press(button(/^NominalPowerRate/));
      await cells("last").toEqual(["15 kW", "15 kW", "15 kW", "18.5 kW"]);
      await expectAccessible();
      const [download] = await Promise.all([tab.page.waitForEvent("download"), hand.press(button("CSV"))]);
      expect(String(Buffer.concat(await (await download.createReadStream()).toArray()))).toMatch(
        /CT-2-F2.*AX-1800,18.5/,
      );
    });
  });

  it("with no WebGL, 3D says so and offers the plan", async () => {
    const browser = await launch(["--disable-3d-apis"]);
    try {
      const page = await browser.newPage();
      await page.goto(`${server.url}/?view=building&show=3d&project=${site.project}`);
      await link("See the plan instead", page).click();
      expect(await page.getByRole("application", { name: /^Plan of/ }).getAttribute("aria-label")).toContain("Level 1");
    } finally {
      await browser.close();
    }
  });
});
