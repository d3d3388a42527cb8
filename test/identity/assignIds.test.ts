import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compareText } from "../../src/base/text.js";
import { applyOverride } from "../../src/identity/applyOverride.js";
import { assignIds } from "../../src/identity/assignIds.js";
import { parseEntityId } from "../../src/identity/ids.js";
import { Ledger } from "../../src/identity/Ledger.js";
import { ledgerFromText, ledgerToText } from "../../src/identity/ledgerText.js";
import { arrivalsOf } from "../../src/identity/traits.js";

/** A model that takes imports, with its ledger stored and read again between them. */
function newModel() {
  let text = ledgerToText(new Ledger());
  let last;
  function take(things, idsFor) {
    const ledger = ledgerFromText(text);
    const entities = things.map(
      ({ id: globalId, description, ifcClass = "IfcFan", kind = "Element", serial, ...rest }) => {
        const fact = { name: "Serial", kind: "SINGLE", value: serial };
        return {
          ...rest,
          globalId,
          description,
          ifcClass,
          kind,
          sets: serial ? [{ properties: [{ set: "S", fact }] }] : [],
        };
      },
    );
    for (const entity of entities) entity.parent = entities[entity.in];
    const sorted = entities.toSorted((a, b) => compareText(a.globalId, b.globalId));
    for (const [ordinal, entity] of sorted.entries()) entity.ordinal = ordinal;
    const arrivals = arrivalsOf(sorted, ledger.wasRepeated);
    const ids = idsFor(arrivals, ledger);
    const counts = ledger.record(arrivals, ids);
    text = ledgerToText(ledger);
    last = { things, ids, counts };
    return entities.map(({ ordinal }) => ids[ordinal]);
  }
  return {
    load: (things) => take(things, assignIds),
    rule: (id, was) =>
      take(last.things, (_, ledger) => {
        const isOverridden = applyOverride(ledger, { id, was });
        return last.ids.map((each) => (each === id ? isOverridden : each));
      }),
    counts: () => last.counts,
  };
}

/** The ids of the last of some imports. */
function idsAfter(...imports) {
  const model = newModel();
  return imports.map(model.load).at(-1);
}

const tagged = (id, tag, name?) => ({ id, tag, name });
const fan = (id, description?) => ({ id, name: "Fan", description });

describe("a new GlobalId", () => {
  it("takes an id by tag, again and again", () =>
    expect(idsAfter([tagged("a", "T")], [tagged("b", "T")], [tagged("c", "T")])).toEqual(["a"]));

  it("takes one by name and parent, even where the parent's GlobalId is new too", () =>
    expect(idsAfter([tagged("a", "T"), { ...fan("b"), in: 0 }], [{ ...fan("c"), in: 1 }, tagged("d", "T")])).toEqual([
      "b",
      "a",
    ]));

  it("takes one that vanished many imports ago, parts and all", () =>
    expect(
      idsAfter(
        [tagged("a", "T"), { ...fan("b"), in: 0 }],
        [tagged("x", "X")],
        [],
        [tagged("c", "T"), { ...fan("d"), in: 0 }],
      ),
    ).toEqual(["a", "b"]));

  it("tells two of one tag apart by name", () =>
    expect(idsAfter([tagged("a", "T", "P1"), tagged("b", "T", "P2")], [tagged("c", "T", "P2")])).toEqual(["b"]));

  it.each([
    ["two had its tag", [tagged("a", "T"), tagged("b", "T")], [tagged("c", "T")]],
    ["one that stays has its tag too", [tagged("a", "T"), tagged("b", "T")], [tagged("b", "T"), tagged("c", "T")]],
    ["one that stays has its name too", [fan("a"), fan("b")], [fan("b"), fan("c")]],
    ["it is described otherwise", [fan("a", "North")], [fan("c", "South")]],
    ["it has neither tag nor name", [{ id: "a" }], [{ id: "c" }]],
    ["its class is another", [tagged("a", "T")], [{ ...tagged("c", "T"), ifcClass: "IfcPump" }]],
  ])("takes none where %s", (_, before, after) => expect(idsAfter(before, after).at(-1)).toBe("c"));

  it.each(["n/a", " N/A ", "-", "?", "TBD", "0", "000", "xxx", "k.A.", "none", "<Tag>", "Tag", " ", "#N/A"])(
    "is not paired by the tag %j, but still by its name",
    (tag) => {
      expect(idsAfter([tagged("a", tag, "Sump")], [tagged("b", tag, "Solar")])).toEqual(["b"]);
      expect(idsAfter([tagged("a", tag, "Sump")], [tagged("b", tag, "Sump")])).toEqual(["a"]);
    },
  );
});

describe("a GlobalId that was seen before", () => {
  it("is never new", () => expect(idsAfter([fan("a"), fan("b")], [fan("b")], [fan("a")])).toEqual(["a"]));

  it("keeps the id that it was paired with across an absence", () =>
    expect(idsAfter([tagged("a", "T")], [tagged("b", "T")], [], [tagged("b", "T")])).toEqual(["a"]));

  it("takes its id back from one that it was wrongly taken for", () =>
    expect(idsAfter([fan("a")], [fan("b")], [fan("a"), fan("b")])).toEqual(["a", "b"]));

  it("leaves the id to the one that has the tag", () =>
    expect(idsAfter([tagged("a", "T")], [tagged("b", "T")], [tagged("a", "U"), tagged("b", "T")])).toEqual([
      "a~2",
      "a",
    ]));
});

describe("a repeated GlobalId", () => {
  const [p1, p2] = [tagged("g", "1", "P1"), tagged("g", "2", "P2")];
  const twin = (serial?) => ({ ...fan("g"), serial });

  it.each([
    ["the first goes", [[p1, p2], [p2]], ["g~2"]],
    ["the first returns", [[p1, p2], [p2], [p2, p1]], ["g~2", "g"]],
    ["a second comes before the first", [[p2], [p1, p2]], ["g~2", "g"]],
    ["the one that stays is renamed", [[p1, p2], [{ ...p2, name: "Spare" }]], ["g~2"]],
    ["a third replaces both", [[p1, p2], [tagged("g", "3", "P3")]], ["g~3"]],
    [
      "the exporter mends it",
      [
        [p1, p2],
        [p1, { ...p2, id: "h" }],
      ],
      ["g", "g~2"],
    ],
    [
      "only a property differs",
      [
        [twin("A"), twin("B")],
        [twin("B"), twin("A")],
      ],
      ["g~2", "g"],
    ],
    [
      "nothing differs, and nothing changes",
      [
        [twin(), twin()],
        [twin(), twin()],
      ],
      ["g", "g~2"],
    ],
    ["nothing differs, and one goes", [[twin(), twin()], [twin()], [twin()]], ["g~3"]],
    ["it is empty", [[tagged("", "1", "P1")], [tagged("", "2", "P2")]], ["~~2"]],
  ])("goes by what each is, where %s", (_, imports, expected) => expect(idsAfter(...imports)).toEqual(expected));
});

describe("a person's override", () => {
  it("outlives later imports, the return of the old GlobalId, and a new GlobalId", () => {
    const model = newModel();
    model.load([tagged("old", "1")]);
    model.load([tagged("new", "2")]);
    expect(model.rule("new", "old")).toEqual(["old"]);
    expect(model.load([tagged("old", "1"), tagged("new", "2")])).toEqual(["old~2", "old"]);
    expect(model.load([tagged("newer", "2")])).toEqual(["old"]);
  });

  it("can be undone, which gives the entity the id that it had", () => {
    const model = newModel();
    model.load([tagged("old", "1")]);
    model.load([tagged("new", "2")]);
    model.rule("new", "old");
    expect([model.rule("old", null), model.load([tagged("old", "1"), tagged("new", "2")])]).toEqual([
      ["new"],
      ["old", "new"],
    ]);
  });

  it("undoes a rule's pairing for good", () => {
    const model = newModel();
    model.load([tagged("a", "T")]);
    model.load([tagged("b", "T")]);
    expect([model.rule("a", null), model.load([tagged("b", "T")]), model.load([tagged("c", "T")])]).toEqual([
      ["b"],
      ["b"],
      ["b"],
    ]);
  });

  it("says which of two twins stayed", () => {
    const model = newModel();
    model.load([fan("g"), fan("g")]);
    model.load([fan("g")]);
    expect([model.rule("g~3", "g~2"), model.load([fan("g")])]).toEqual([["g~2"], ["g~2"]]);
  });
});

it("counts what was kept, paired, added and removed", () => {
  const model = newModel();
  model.load([tagged("a", "1"), tagged("b", "2"), tagged("c", "3"), tagged("d", "4"), tagged("e", "5")]);
  model.load([tagged("a", "1"), tagged("b", "2"), tagged("c", "3"), tagged("d", "4")]);
  model.load([tagged("a", "1"), tagged("b2", "2"), tagged("e", "5"), tagged("f", "6"), tagged("g", "7")]);
  expect(model.counts()).toEqual({ kept: 1, paired: 1, added: 3, removed: 2 });
});

describe("in random histories", () => {
  // A thing's number is its true identity. Namesakes, shared tags and shared GlobalIds abound.
  const thing = fc.record({
    ifcClass: fc.constantFrom("IfcFan", "IfcPump"),
    tag: fc.constantFrom("own", "own", "shared", "n/a", undefined),
    name: fc.constantFrom("own", "Unit", "Unit", undefined),
    description: fc.constantFrom("own", undefined),
    globalId: fc.constantFrom("lasting", "lasting", "renewed", "shared", ""),
    isPart: fc.boolean(),
  });
  const histories = fc.record({
    things: fc.array(thing, { minLength: 2, maxLength: 8 }),
    // Each import holds some of the things, in any order.
    imports: fc.array(fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6, 7]), { minLength: 2, maxLength: 8 }),
  });

  function fileOf(things, numbers, issue) {
    // A part comes and goes with its whole, the first thing.
    const present = numbers.filter((number) => things[number] && (!things[number].isPart || numbers.includes(0)));
    return present.map((number) => {
      const { ifcClass, tag, name, description, globalId, isPart } = things[number];
      const own = (value) => (value === "own" ? `own ${number}` : value);
      const id = { lasting: `G${number}`, renewed: `G${number}_${issue}` }[globalId] ?? globalId;
      const whole = isPart && number ? present.indexOf(0) : -1;
      return {
        number,
        id,
        ifcClass,
        tag: own(tag),
        name: own(name),
        description: own(description),
        serial: `S${number}`,
        in: whole,
      };
    });
  }

  /** The first import holds everything, as a model does that was once whole. */
  function run({ things, imports }, check) {
    const model = newModel();
    for (const [issue, numbers] of [[...things.keys()], ...imports].entries()) {
      const file = fileOf(things, numbers, issue);
      for (const [index, id] of model.load(file).entries()) check(file[index].number, id);
    }
  }

  it("no id ever passes to another element", () =>
    fc.assert(
      fc.property(histories, (history) => {
        const owners = new Map();
        run(history, (number, id) => {
          expect(owners.get(id) ?? number).toBe(number);
          owners.set(id, number);
        });
      }),
      { numRuns: 2000 },
    ));

  it("an element with a lasting GlobalId or a tag of its own never loses its id", () =>
    fc.assert(
      fc.property(histories, (history) => {
        const ids = new Map();
        run(history, (number, id) => {
          const { globalId, tag } = history.things[number];
          if (globalId === "lasting" || tag === "own") expect(id).toBe(ids.get(number) ?? id);
          ids.set(number, id);
        });
      }),
      { numRuns: 2000 },
    ));

  it("ids are unique and well formed, and the same file again changes none, whatever it holds", () => {
    const entity = fc.record({
      id: fc.constantFrom("", "a", "b", "c", "a~2", "a@1", "x/y", "__proto__", "z".repeat(9000)),
      tag: fc.constantFrom("T", "U", "V", undefined),
    });
    fc.assert(
      fc.property(fc.array(fc.array(entity, { maxLength: 6 }), { minLength: 1, maxLength: 6 }), (files) => {
        const all = [...files, files.at(-1)].map(newModel().load);
        for (const ids of all) {
          expect(new Set(ids).size).toBe(ids.length);
          expect(ids.map((id) => parseEntityId(`p/m/${id}`)?.localId)).toEqual(ids);
        }
        expect(all.at(-1)).toEqual(all.at(-2));
      }),
      { numRuns: 2000 },
    );
  });
});
