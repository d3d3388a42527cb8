import { describe, expect, it, vi } from "vitest";
import { Ifc } from "../support/ifc.js";
import { label, plant, plantSite } from "../support/plant.js";
import { useServer, withServer } from "../support/server.js";

const server = useServer();
const other = useServer({ env: { PLENUM_CACHE_MB: "0" } });
const POWER = 'power: property(name: "Power") { value origin edit { state } }';
const RESET = [undefined, { reset: true }];
const history = async ({ project }) =>
  (await other.ask(`{ edits(project: "${project}") { nodes { path value fileValue state note } } }`)).edits.nodes;

describe("an edit", () => {
  it("is stored in the property's unit, and leaves the others that share its set alone", async () => {
    const site = await plantSite(server);
    await server.edit(
      [site.id("F1"), "Duty.Power", 2200, { unit: "W" }],
      [site.id("V1"), "Survey.Gap", 0.25, { unit: "m" }],
    );
    expect([await site.element("F1", POWER), await site.element("F2", POWER)]).toEqual([
      { power: { value: 2.2, origin: "OWN", edit: { state: "ACTIVE" } } },
      { power: { value: 1.5, origin: "OWN", edit: null } },
    ]);
    expect(await site.element("V1", 'property(name: "Gap") { value dataType unit { symbol } }')).toEqual({
      property: { value: 250, dataType: "IfcLengthMeasure", unit: { symbol: "mm" } },
    });
    expect(await site.find({ properties: [{ name: "Gap", number: { gt: 9, unit: "in" } }] })).toEqual(["V1"]);
  });

  it("of a type shows on its occurrences, unless they have their own", async () => {
    const site = await plantSite(server);
    await server.edit(
      [site.id("F2"), "asset.manufacturer", "Own"],
      [site.id("FT"), "asset.manufacturer", "Vent"],
      [site.id("FT"), "Name", "Tube"],
    );
    expect([await site.find({ asset: { manufacturer: { eq: "vent" } } }), await site.find({ search: "tube" })]).toEqual(
      [["F1"], ["F1", "F2"]],
    );
    expect(await site.element("F1", 'property(name: "Manufacturer") { value origin edit { entityId } }')).toEqual({
      property: { value: "Vent", origin: "TYPE", edit: { entityId: site.id("FT") } },
    });
  });

  it("of a shared element shows on its copies, and the next one replaces it whichever copy it names", async () => {
    const site = await server.settledSite({ hvac: plant(), electrical: plant() });
    await server.edit([site.id("F2"), "asset.barCode", "A"]);
    await server.edit([site.id("F2", "electrical"), "asset.barCode", "B"]);
    expect([await site.find({ label: " b" }), await site.find({ label: "A" })]).toEqual([["F2", "F2"], []]);
    expect((await history(site)).map(({ state }) => state)).toEqual(["SUPERSEDED", "ACTIVE"]);
  });

  it("of a room moves the element in fields, lists, sorts and the graph, and a reset moves it back", async () => {
    const site = await plantSite(server);
    const inGraph = async () => {
      await server.settled(site.project);
      const text =
        "MATCH (room:IfcSpace)-[edge:ALSO_CONTAINS]->(:Entity {id: $id}) RETURN room.name AS room, edge.basis AS basis";
      return server.database.write({ text }, { id: site.id("F1") });
    };
    await server.edit([site.id("F1"), "space", site.id("102")]);
    expect(await site.element("F1", "space { name } spaceBasis container { name }")).toEqual({
      space: { name: "102" },
      spaceBasis: "USER",
      container: { name: "101" },
    });
    const { elements } = await server.ask(
      `{ elements(filter: { project: "${site.project}" }, orderBy: [{ field: SPACE }], first: 2) { nodes { name } } }`,
    );
    expect([elements.nodes, await site.find({ location: { name: { eq: "101" } } }), await inGraph()]).toEqual([
      [{ name: "F2" }, { name: "F1" }],
      ["F2"],
      [{ room: "102", basis: "USER" }],
    ]);
    await server.edit([site.id("F1"), "space", ...RESET]);
    expect([await site.find({ location: { name: { eq: "101" } } }), await inGraph()]).toEqual([["F1", "F2"], []]);
  });

  it("of a room's name, or that empties it, shows in the rows of a summary", async () => {
    const site = await plantSite(server);
    const rows = async () =>
      (
        await other.ask(
          `{ summary(filter: { project: "${site.project}", classes: ["IfcFan"] }, groupBy: [{ field: SPACE }]) { rows { keys count } } }`,
        )
      ).summary.rows;
    expect(await rows()).toEqual([{ keys: ["101"], count: 2 }]);
    for (const name of ["Plant room", null]) {
      await server.edit([site.id("101"), "Name", name]);
      expect(await rows()).toEqual([{ keys: [name], count: 2 }]);
    }
  });

  it("that the graph shows leaves a sum of the other values of its set as it was", async () => {
    const site = await plantSite(server);
    const sum = async () =>
      (
        await other.ask(
          `{ summary(filter: { project: "${site.project}" }, measures: [{ property: { name: "Power" } }]) { rows { measures { count sum } } } }`,
        )
      ).summary.rows;
    const before = await sum();
    await server.edit([site.id("F1"), "Duty.Checked", "yes"]);
    await server.settled(site.project);
    expect([before[0].measures[0].count > 1, await sum()]).toEqual([true, before]);
  });

  it("reaches the graph's nodes, follows them through an import, and leaves them when it is dropped", async () => {
    const site = await plantSite(server);
    const text = `MATCH (:Model {id: $model})-[:CURRENT]->(revision), (fan:Entity {id: $id, revision: revision.key})
      RETURN fan.name AS name, fan:IfcPump AS isPump, COLLECT { MATCH (fan)-[:HAS_PROPERTY_SET]->({name: 'Duty'})-->(p) RETURN p.value ORDER BY p.name } AS duty`;
    const node = () =>
      server
        .settled(site.project)
        .then(() => server.database.write({ text }, { id: site.id("F1"), model: `${site.project}/hvac` }));
    const edits = [
      ["Name", "P9"],
      ["class", "ifcpump"],
      ["Duty.Power", 3],
    ];
    await server.edit(...edits.map((edit) => [site.id("F1"), ...edit]));
    expect(await node()).toEqual([{ name: "P9", isPump: true, duty: [3, false] }]);
    await site.reissue({ serial: "S-2" });
    expect([await node(), await site.find({ classes: ["IfcFan"] })]).toEqual([
      [{ name: "P9", isPump: true, duty: [3, false] }],
      ["F2"],
    ]);
    await server.edit(...edits.map(([path]) => [site.id("F1"), path, ...RESET]));
    expect([await site.find({ name: { eq: "P9" } }), await node()]).toEqual([
      [],
      [{ name: "F1", isPump: false, duty: [1.5, false] }],
    ]);
  });

  it("becomes a conflict, is settled by being made again, and is absorbed once the file agrees", async () => {
    const site = await plantSite(server);
    await server.tryEdits([[site.id("F1"), "asset.serialNumber", "X"]], { note: "On the plate" });
    await site.reissue({ serial: "S-2" });
    expect(await history(site)).toEqual([
      { path: "asset.serialNumber", value: "X", fileValue: "S-2", state: "CONFLICT", note: "On the plate" },
    ]);
    await server.edit([site.id("F1"), "asset.serialNumber", "X"]);
    await site.reissue({ serial: "S-2", power: 9 });
    expect((await history(site)).map(({ state }) => state)).toEqual(["SUPERSEDED", "ACTIVE"]);
    await site.reissue({ serial: "X" });
    await site.reissue({ serial: "S-3" });
    expect([(await history(site))[1].state, await site.element("F1", "asset { serialNumber } edits { path }")]).toEqual(
      ["ABSORBED", { asset: { serialNumber: "S-3" }, edits: [] }],
    );
  });

  it("waits while its element is away, and does not show in an earlier revision", async () => {
    const site = await plantSite(server);
    await server.edit([site.id("F2"), "Name", "Spare"]);
    await site.reissue({ without: "F2" });
    expect(
      await server.ask(
        `{ edits(project: "${site.project}") { nodes { state entity { id } } } old: element(id: "${site.id("F2")}@1") { name } }`,
      ),
    ).toEqual({
      edits: { nodes: [{ state: "ACTIVE", entity: null }] },
      old: { name: "F2" },
    });
    await site.reissue({});
    expect(await site.find({ search: "spare" })).toEqual(["Spare"]);
  });

  it("empties a value for good, though another property says it too", async () => {
    const file = new Ifc();
    file.define(file.define(file.entity("IfcPump", "P"), "A", { SerialNumber: label("1") }), "B", {
      Seriennummer: label("2"),
    });
    const site = await server.settledSite({ hvac: file });
    await server.edit([site.id("P"), "asset.serialNumber", null]);
    expect([await site.element("P", "asset { serialNumber }"), await site.find({ label: "2" })]).toEqual([
      { asset: { serialNumber: null } },
      [],
    ]);
  });
});

describe("a batch", () => {
  it("names every mistake at once, and changes nothing", async () => {
    const { id, ...site } = await plantSite(server);
    const wrong = [
      [[id("F1"), "Nmae", "x"], "BAD_USER_INPUT path"],
      [[id("F1"), "type.Name", "x"], "BAD_USER_INPUT path"],
      [[id("F1"), "Pset_ManufacturerOccurrence.SerialNumer", "x"], "BAD_USER_INPUT path"],
      [[id("none"), "Name", "x"], "NOT_FOUND id"],
      [[id("F1"), "Tag"], "BAD_USER_INPUT value"],
      [[id("F1"), "asset.barCode", 815], "BAD_USER_INPUT value"],
      [[id("F1"), "asset.installedOn", "2026-02-30"], "BAD_USER_INPUT value"],
      [[id("F1"), "Duty.Power", "high"], "BAD_USER_INPUT value"],
      [[id("F1"), "Duty.Power", 1, { unit: "kg" }], "WRONG_UNIT unit"],
      [[id("F1"), "Duty.Standby", "no"], "BAD_USER_INPUT value"],
      [[id("F2"), "Duty.Power", 2, { expected: 1.4 }], "STALE expected"],
      [[id("F1"), "asset.serialNumber", "x", { expected: null }], "STALE expected"],
      [[id("F1"), "class", "IfcSpace"], "WRONG_KIND value"],
      [[id("V1"), "predefined_type", "ISOLATNG"], "BAD_USER_INPUT value"],
      [[id("F1"), "space", id("L1")], "WRONG_KIND value"],
      [[id("101"), "asset.barCode", "x"], "WRONG_KIND path"],
      [[id("W1"), "Name", "Again"], "CONFLICT value"],
    ];
    const { userErrors } = await server.tryEdits([[id("W1"), "Name", "Right"], ...wrong.map(([edit]) => edit)]);
    expect(userErrors.map(({ code, field }) => `${field[1]} ${code} ${field[2]}`)).toEqual(
      wrong.map(([, fault], index) => `${index + 1} ${fault}`),
    );
    expect(await history(site)).toEqual([]);
  });

  it("in a dry run shows its edits and stores none", async () => {
    const site = await plantSite(server);
    const { edits } = await server.tryEdits(
      [
        [site.id("F1"), "Duty.Power|W", 500, { expected: 1500 }],
        [site.id("F1"), "Name", "F1"],
      ],
      { dryRun: true },
    );
    expect([edits, await history(site)]).toEqual([[{ path: "Duty.Power", value: 0.5, state: "ACTIVE" }], []]);
  });

  it("that races others through two processes wins only if what it expected still holds", async () => {
    const site = await plantSite(server);
    const outcomes = await Promise.all(
      Array.from({ length: 10 }, (_, i) =>
        [server, other][i % 2].tryEdits([[site.id("F1"), "asset.serialNumber", `N${i}`, { expected: "S-1" }]]),
      ),
    );
    expect([outcomes.filter(({ userErrors }) => !userErrors.length).length, (await history(site)).length]).toEqual([
      1, 1,
    ]);
  });
});

it("reads a period in the unit of its own set, and a maker's name from the file's contacts", async () => {
  const file = new Ifc();
  const Addresses = [file.add("IfcTelecomAddress", { ElectronicMailAddresses: ["'sales@aero.example'"] })];
  file.add("IfcPersonAndOrganization", {
    ThePerson: file.add("IfcPerson", {}),
    TheOrganization: file.add("IfcOrganization", { Name: "'Aero Ltd'", Addresses }),
  });
  const pump = file.define(file.entity("IfcPump", "P", { Tag: "'481516'" }), "A", {
    DurationUnit: label("month"),
    Mark: label("P-04"),
  });
  file.define(pump, "B", { ExpectedLife: "IFCREAL(15.)", Manufacturer: label("sales@aero.example") });
  const site = await server.settledSite({ hvac: file });
  expect(await site.element("P", "asset { expectedLifeYears manufacturerName tagNumber }")).toEqual({
    asset: { expectedLifeYears: 15, manufacturerName: "Aero Ltd", tagNumber: "P-04" },
  });
});

it("another process settles a project only once its edits have stopped", () =>
  withServer({}, async (editing) => {
    const site = await plantSite(editing);
    await editing.settled(site.project);
    await editing.services.settler.close();
    await withServer({}, async ({ services: { settler }, settled }) => {
      const [take, run] = [settler.snapshots.take.bind(settler.snapshots), settler.thread.run.bind(settler.thread)];
      let [edits, settledAfter] = [0, undefined];
      vi.spyOn(settler.snapshots, "take").mockImplementation(async (bookmarks) => {
        if (edits < 3) await editing.edit([site.id("F1"), "asset.barCode", `B${++edits}`]);
        return take(bookmarks);
      });
      vi.spyOn(settler.thread, "run").mockImplementation((task, progress) => {
        if (task.project === site.project) settledAfter ??= edits;
        return run(task, progress);
      });
      settler.watchAll();
      await expect.poll(() => settledAfter, { timeout: 60_000 }).toBe(3);
      await settled(site.project);
    });
  }));
