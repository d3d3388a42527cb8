import fc from "fast-check";
import { expect, it } from "vitest";
import { modelNameFor, parseEntityId } from "../../src/identity/ids.js";
import { numberModel } from "../../src/writes/imports/numberModel.js";

/** Imports each list of [globalId, tag, name, index of the parent] in turn, and gives the ids of each. */
function history(...revisions) {
  let [table, previous] = [{}, undefined];
  return revisions.map((list) => {
    const entities = list.map(([globalId, tag, name], ordinal) => ({
      globalId,
      tag,
      name,
      ifcClass: "IfcFan",
      ordinal,
    }));
    for (const [i, [, , , parent]] of list.entries()) entities[i].parent = entities[parent];
    const { numbered, table: next } = numberModel({ entities, openPorts: [] }, table, previous);
    const identities = numbered.entities.map((entity) => ({ ...entity, home: entity.parent?.ordinal ?? -1 }));
    [table, previous] = [next, { ids: numbered.ids, renames: numbered.renames, identities }];
    return entities.map(({ ordinal }) => numbered.ids[ordinal]);
  });
}

it("hands an id on by tag, again and again", () =>
  expect(history([["a", "T"]], [["b", "T"]], [["c", "T"]])).toEqual([["a"], ["a"], ["a"]]));

it("hands ids on by name and parent, even where the parent's GlobalId is new too", () => {
  expect(
    history(
      [
        ["a", "T"],
        ["b", null, "Fan", 0],
      ],
      [
        ["c", null, "Fan", 1],
        ["d", "T"],
      ],
    )[1],
  ).toEqual(["b", "a"]);
});

it("pairs nothing that is not one to one", () =>
  expect(
    history(
      [
        ["a", "T"],
        ["b", "T"],
      ],
      [["c", "T"]],
    )[1],
  ).toEqual(["c"]));

it("pairs only within one import", () => expect(history([["a", "T"]], [], [["b", "T"]])[2]).toEqual(["b"]));

it("remembers an id across an absence", () =>
  expect(history([["a", "T"]], [["b", "T"]], [], [["b", "T"]])[3]).toEqual(["a"]));

it("gives a GlobalId that returns a new id if its old one is in use", () =>
  expect(
    history(
      [["a", "T"]],
      [["b", "T"]],
      [
        ["a", "U"],
        ["b", "T"],
      ],
    )[2],
  ).toEqual(["a~2", "a"]));

it("keeps ids unique and well formed, and those of unchanged entities the same, whatever the files hold", () => {
  const entity = fc.tuple(
    fc.constantFrom("", "a", "b", "c", "a~2", "a@1", "x/y", "__proto__", "z".repeat(9000)),
    fc.constantFrom("T", "U", "V", null),
  );
  const revision = fc
    .array(entity, { maxLength: 6 })
    .map((list) => list.sort(([a], [b]) => (a < b ? -1 : Number(a > b))));
  fc.assert(
    fc.property(fc.array(revision, { minLength: 1, maxLength: 6 }), (revisions) => {
      const all = history(...revisions, revisions.at(-1));
      for (const ids of all) {
        expect(new Set(ids).size).toBe(ids.length);
        expect(ids.map((id) => parseEntityId(`p/m/${id}`)?.localId)).toEqual(ids);
      }
      expect(all.at(-1)).toEqual(all.at(-2));
    }),
    { numRuns: 1000 },
  );
});

it.each([
  ["Haus Süd (2).ifc.gz", "Haus-Süd-2"],
  ["空調.IFCZIP", "空調"],
  ["...ifc", "model"],
])("names the model of %s %s", (file, name) => expect(modelNameFor(file)).toBe(name));
