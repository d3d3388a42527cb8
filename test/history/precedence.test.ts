import { expect, it } from "vitest";
import { shownEntities } from "../../src/building/precedence/shownEntity.js";
import { AssetReader } from "../../src/model/assets/AssetReader.js";
import { pathOfTarget } from "../../src/model/edit.js";

const assets = new AssetReader("IFC4", []);
const MAKER = { is: "asset", field: "manufacturer" };
const POWER = { is: "property", set: "Duty", name: "Power" };

let edits = 0;
const edit = (target, value) => ({ target, value, path: pathOfTarget(target), number: edits++, state: "ACTIVE" });

/** As a file states it. Each property is [set, name, value, origin]. */
function stated(kind, ifcClass, properties) {
  const sets = properties.map(([set, name, value, origin = "OWN"]) => ({
    name: set,
    quantities: false,
    properties: [{ set, origin, fact: { kind: "SINGLE", name, value } }],
  }));
  const entity = { kind, ifcClass, template: false, name: "As drawn" };
  return { entity: { ...entity, asset: assets.recordOf(entity, sets) }, sets };
}
const fan = (properties, own = [], type?) => ({
  ...stated("Element", "IfcFan", properties),
  own,
  type,
  assets,
  version: "IFC4",
});
const madeBy = (name) => [["Pset_ManufacturerTypeInformation", "Manufacturer", name]];
const makers = (...copies) => shownEntities(copies).map(({ entity }) => entity.asset.manufacturer);
const powerOf = (copy) => shownEntities([copy])[0].sets.find(({ name }) => name === "Duty").properties[0].fact.value;

it("a person comes before the file, and the later of two people before the earlier", () => {
  expect([
    makers(fan(madeBy("File"))),
    makers(fan(madeBy("File"), [edit(MAKER, "First"), edit(MAKER, "Second")])),
    makers(fan(madeBy("File"), [edit(MAKER, null)])),
  ]).toEqual([["File"], ["Second"], [undefined]]);
});

it("a copy's own file comes before another model's, which only fills its gaps", () => {
  expect(makers(fan([]), fan(madeBy("A")), fan(madeBy("B")))).toEqual(["A", "A", "B"]);
});

it("an edit of a type reaches what an occurrence inherits or repeats, and nothing that is its own", () => {
  const type = { ...stated("ElementType", "IfcFanType", [["Duty", "Power", 1]]), edits: [edit(POWER, 5)] };
  expect([
    powerOf(fan([["Duty", "Power", 1, "TYPE"]], [], type)),
    powerOf(fan([["Duty", "Power", 1]], [], type)),
    powerOf(fan([["Duty", "Power", 2]], [], type)),
    powerOf(fan([["Duty", "Power", 1, "TYPE"]], [edit(POWER, 7)], type)),
  ]).toEqual([5, 5, 2, 7]);
});

it("what the file states is left as it is", () => {
  const copy = fan(madeBy("File"), [edit(MAKER, "Person"), edit({ is: "text", attribute: "Name" }, "Renamed")]);
  const before = structuredClone([copy.entity, copy.sets]);
  expect([shownEntities([copy])[0].entity.name, copy.entity, copy.sets]).toEqual(["Renamed", ...before]);
});
