import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { Ifc, read } from "../support/ifc.js";
import { plant, plantSite } from "../support/plant.js";
import { useServer } from "../support/server.js";

const server = useServer();
const fetchEdited = ({ project }, file = "edited.ifc") => server.send(`/projects/${project}/models/hvac/${file}`);
const editedText = async (site) => Buffer.from(await (await fetchEdited(site)).arrayBuffer()).toString("latin1");

describe.each(["IFC2X3", "IFC4", "IFC4X1", "IFC4X2", "IFC4X3"])("edited.ifc in %s", (schema) => {
  it("says what the edits say, changes nothing for the others, and absorbs them all", async () => {
    const site = await plantSite(server, { schema });
    await server.edit(
      [site.id("F1"), "Duty.Power", 900, { unit: "W" }],
      [site.id("F1"), "asset.serialNumber", "It's \\ 温 😀"],
      [site.id("F1"), "asset.installedOn", "2024-02-29"],
      [site.id("F1"), "predefined_type", "VANEAXIAL"],
      [site.id("F1"), "space", site.id("102")],
      [site.id("FT"), "asset.modelNumber", "AX-9"],
      [site.id("V1"), "class", "IfcDamper"],
      [site.id("V1"), "predefined_type", "FIREDAMPER"],
      [site.id("W1"), "Qto_WallBaseQuantities.Length", 2, { unit: "m" }],
      [site.id("102"), "LongName", "Lager"],
    );
    const text = await editedText(site);
    const { named, fact } = await read(text);
    expect(["F1", "F2", "V1"].map(named)).toMatchObject([
      {
        predefinedType: "VANEAXIAL",
        container: { longName: "Lager" },
        asset: { serialNumber: "It's \\ 温 😀", installedOn: "2024-02-29", manufacturer: "Aero", modelNumber: "AX-9" },
      },
      { predefinedType: "TUBEAXIAL", container: { name: "101" }, asset: { modelNumber: "AX-9" } },
      { ifcClass: "IfcDamper", predefinedType: "FIREDAMPER" },
    ]);
    expect(
      [fact("F1", "Power"), fact("F2", "Power"), fact("F1", "Standby"), fact("W1", "Length")].map(({ value }) => value),
    ).toEqual([0.9, 1.5, false, 2000]);
    await server.load(`${site.project}/hvac`, text);
    expect(
      (await server.ask(`{ edits(project: "${site.project}", states: [ACTIVE, CONFLICT]) { nodes { path } } }`)).edits
        .nodes,
    ).toEqual([]);
  });
});

it("keeps every other byte, in a file with comments, odd spacing and Windows line ends, however it was packed", async () => {
  const source = String(plant()).replaceAll("\n", " /* ; #9=X */\r\n").replaceAll("=IFCFAN(", " = IfcFan (/* a, b */");
  const site = await server.settledSite({ hvac: gzipSync(source) });
  expect(await editedText(site)).toBe(source);
  await server.edit([site.id("F2"), "Name", "New"]);
  expect(await editedText(site)).toBe(
    source.replace(/ = IfcFan \(\/\* a, b \*\/('0F2_.*?,\$,)'F2'/, "=IFCFAN($1'New'"),
  );
});

it("reports what IFC cannot hold", async () => {
  const rooms = new Ifc();
  rooms.entity("IfcSpace", "Far");
  const site = await server.settledSite({ hvac: plant({ schema: "IFC2X3" }), architecture: rooms });
  await server.edit(
    [site.id("V1"), "space", site.id("Far", "architecture")],
    [site.id("W1"), "class", "IfcSolarDevice"],
    [site.id("FT"), "Name", null],
  );
  const { unwritten } = await (await fetchEdited(site, "unwritten.json")).json();
  expect(unwritten.map(({ id, path }) => [id, path])).toEqual([
    [site.id("FT"), "Name"],
    [site.id("V1"), "space"],
    [site.id("W1"), "class"],
  ]);
  const response = await fetchEdited(site);
  expect([JSON.parse(response.headers.get("plenum-notices")).length, await response.text()]).toEqual([
    4,
    String(plant({ schema: "IFC2X3" })),
  ]);
});
