import { writeFileSync } from "node:fs";
import { join } from "node:path";
import ExcelJS from "exceljs";
import { describe, expect, it } from "vitest";
import { plenum } from "../support/command.js";
import { guid } from "../support/ifc.js";
import { scratchFolder } from "../support/neo4j.js";
import { plant, plantSite } from "../support/plant.js";
import { useServer } from "../support/server.js";
import { cellOf, fetchWorkbook, rowsBySheet } from "../support/workbook.js";

const server = useServer();
const assetOf = async (site, name, fields) => (await site.element(name, `asset { ${fields} }`)).asset;
const sendBook = async (site, book, parameters?) =>
  server.sendSheet(site.project, await book.xlsx.writeBuffer(), parameters);

describe("the register", () => {
  it("lists the maintainable assets room by room, with real dates, text cells and grey for what is read-only", async () => {
    const site = await plantSite(server);
    await server.edit([site.id("F2"), "asset.installedOn", "2021-12-24"], [site.id("F2"), "asset.barCode", "00815"]);
    const book = await fetchWorkbook(server, site.project, "register.xlsx");
    const [sheet] = book.worksheets;
    expect(rowsBySheet(book).Register).toMatchObject([
      { Name: "F1", "space.Name": "101", "space.LongName": "Plant" },
      { Name: "F2", "asset.barCode": "00815", "asset.installedOn": new Date("2021-12-24") },
      { Name: "V1" },
    ]);
    const columnOf = (heading) => sheet.getColumn(cellOf(sheet, "F1", heading).col);
    expect([
      sheet.views[0].state,
      columnOf("asset.barCode").numFmt,
      columnOf("id").fill.pattern,
      columnOf("Name").fill?.pattern ?? "none",
    ]).toEqual(["frozen", "@", "solid", "none"]);
  });

  it("comes back with what was typed, and does not undo what others changed meanwhile", async () => {
    const site = await plantSite(server);
    const book = await fetchWorkbook(server, site.project, "register.xlsx");
    const [sheet] = book.worksheets;
    await server.edit([site.id("F1"), "asset.serialNumber", "Newer"]);
    cellOf(sheet, "V1", "asset.installedOn").value = new Date("2024-02-29");
    cellOf(sheet, "V1", "space.Name").value = 102;
    cellOf(sheet, "F2", "asset.manufacturer").value = "(empty)";
    expect((await sendBook(site, book, "dryRun")).changes).toMatchObject([
      { row: 3, path: "asset.manufacturer", before: "Aero", after: null },
      { row: 4, cell: "D4", path: "space", after: site.id("102") },
      { row: 4, path: "asset.installedOn", after: "2024-02-29" },
    ]);
    expect(await sendBook(site, book)).toMatchObject({ status: 200, changed: 3, unmatched: [] });
    expect([await assetOf(site, "F1", "serialNumber"), (await sendBook(site, book)).changed]).toEqual([
      { serialNumber: "Newer" },
      0,
    ]);
    cellOf(sheet, "F1", "asset.serialNumber").value = "Mine";
    expect((await sendBook(site, book)).error.faults).toMatchObject([
      { row: 2, column: "asset.serialNumber", code: "STALE" },
    ]);
  });
});

describe("a table", () => {
  it.each(["elements.csv", "elements.xlsx", "register.xlsx"])(
    "gives awkward texts back as they went, by way of %s",
    async (file) => {
      const [from, to] = [await plantSite(server), await plantSite(server)];
      const texts = ["=1+1", "'=x", '="007"', '"a", b;\nc', "_x0041_", "-5", "007", "😀"];
      const paths = texts.map((_, i) => `S.T${i}`);
      await server.edit(...texts.map((text, i) => [from.id("F1"), paths[i], text]));
      await server.edit(...paths.map((path) => [to.id("F1"), path, "x"]));
      const columns = file.startsWith("register") ? paths : ["GlobalId", ...paths];
      const bytes = await (await server.send(`/projects/${from.project}/${file}?columns=${columns}`)).arrayBuffer();
      expect((await server.sendSheet(from.project, bytes, "dryRun")).changes).toEqual([]);
      if (file.startsWith("register")) return;
      await server.sendSheet(to.project, bytes);
      const { propertySets } = await to.element("F1", 'propertySets(names: ["S"]) { properties { value } }');
      expect(propertySets[0].properties.map(({ value }) => value)).toEqual(texts);
    },
  );

  it("is read as people save it: a title, other headings, a code page, and dates that the column settles", async () => {
    const site = await plantSite(server);
    const lines = [
      "Begehung Mai",
      "",
      "GUID;Serial number;installed on;DUTY.POWER [W];Duty.Standby;Hersteller",
      `${guid("F1")};;03/04/2021;1.250,5;ja;Müller`,
      `${guid("F2")};="007";25/04/2021;2 kW;;n/a`,
      "gone;1;;;;",
    ];
    expect(await server.sendSheet(site.project, Buffer.from(lines.join("\r\n"), "latin1"))).toMatchObject({
      changed: 7,
      unmatched: [{ row: 6, key: "gone" }],
    });
    const fields = 'asset { serialNumber installedOn manufacturer } property(name: "Power") { value }';
    expect([await site.element("F1", fields), await site.element("F2", fields)]).toEqual([
      {
        asset: { serialNumber: "S-1", installedOn: "2021-04-03", manufacturer: "Müller" },
        property: { value: 1.2505 },
      },
      { asset: { serialNumber: "007", installedOn: "2021-04-25", manufacturer: "Aero" }, property: { value: 2 } },
    ]);
  });

  it("finds rows by label, takes a shared element for one, and keeps zeros that a spreadsheet dropped", async () => {
    const site = await server.settledSite({ hvac: plant(), electrical: plant() });
    await server.edit([site.id("F1"), "asset.barCode", "00815"]);
    expect(await server.sendSheet(site.project, "label,asset.barCode,Tag\ns-1,815,T\n")).toMatchObject({
      changed: 1,
      unchanged: 1,
    });
    expect(await server.sendSheet(site.project, "label,asset.barCode\n00815,(reset)\n")).toMatchObject({ changed: 1 });
    expect(await site.element("F1", "tag asset { barCode }", "electrical")).toEqual({
      tag: "T",
      asset: { barCode: null },
    });
  });

  it("is refused whole, with every fault at its row and column", async () => {
    const site = await plantSite(server);
    await server.edit([site.id("F2"), "asset.barCode", "twin"], [site.id("V1"), "asset.barCode", "twin"]);
    const book = new ExcelJS.Workbook();
    book
      .addWorksheet("Site")
      .addRows([
        [],
        ["label", "Name", "Colour", "asset.installedOn", "Duty.Power", "asset.assetIdentifier", "room", "Tag"],
        ["S-1", "Fine", "red", "03/04/2021", "3 kg", 12_345_678_901_234_568, "999", "#REF!"],
        ["twin", "Which"],
      ]);
    const { status, error } = await sendBook(site, book);
    expect([status, error.faults.map(({ cell, code }) => `${cell} ${code}`)]).toEqual([
      422,
      [
        "C2 BAD_USER_INPUT",
        "D3 BAD_USER_INPUT",
        "E3 WRONG_UNIT",
        "F3 BAD_USER_INPUT",
        "G3 NOT_FOUND",
        "H3 BAD_USER_INPUT",
        "A4 AMBIGUOUS",
      ],
    ]);
    expect([error.message, await site.find({ name: { eq: "Fine" } })]).toEqual([
      expect.stringContaining('Sheet "Site", row 3, column "Duty.Power" (E3)'),
      [],
    ]);
  });

  it.each([
    ["", "", 422, "No header row"],
    ["a,b\n1,2", "", 422, "No header row"],
    ['id,Name\nx,"open', "", 422, "never closed"],
    [Buffer.from("d0cf11e0a1b11ae1", "hex"), "", 422, ".xls"],
    [Buffer.from("504b03040000", "hex"), "", 422, "damaged"],
    ["id,Name\n", "dryrun=true", 400, "dryrun"],
  ])("%j with ?%s is refused with its cause", async (body, parameters, status, cause) => {
    const { project } = await plantSite(server);
    expect(await server.sendSheet(project, body, parameters)).toMatchObject({
      status,
      error: { message: expect.stringContaining(cause) },
    });
  });
});

it("the command shows each change in a dry run, applies the sheet, and exports the model with it", async () => {
  const site = await plantSite(server);
  const file = join(scratchFolder(), "site.csv");
  const run = (...args) => plenum([...args, "--project", site.project, "--url", server.url]);
  writeFileSync(file, `GlobalId,asset.serialNumber\n${guid("F1")},S-9\n`);
  expect((await run("edit", file, "--dry-run")).stdout).toBe(
    'B2  F1  asset.serialNumber: "S-1" → "S-9"\nWould change 1 value; 0 unchanged.\n',
  );
  expect((await run("edit", file)).stdout).toBe("Changed 1 value; 0 unchanged.\n");
  expect((await run("export", "ifc", "--out", "-")).stdout).toContain("IFCLABEL('S-9')");
  writeFileSync(file, `GlobalId,asset.installedOn\n${guid("F1")},soon\n`);
  expect(await run("edit", file)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Row 2, column "asset.installedOn"'),
  });
});
