import fc from "fast-check";
import { expect, it } from "vitest";
import { Layer, withLayer } from "../../src/building/record/layers.js";
import { changesFromText, changesToText } from "../../src/building/record/table.js";

const cells = fc
  .array(fc.tuple(fc.nat(300), fc.constantFrom(undefined, null, 0, -1, "", "a", "b", [1, 2])), { maxLength: 40 })
  .map((entries) => new Map(entries));

/** Keeps layers as their stored text, and counts the cells that it was given. */
function textStore() {
  const store = {
    texts: [],
    written: 0,
    read: async (block) => Layer.parse(store.texts[block]),
    write(layer) {
      store.written += layer.count;
      return String(store.texts.push(String(layer)) - 1);
    },
  };
  return store;
}

const lay = (held) => (value, index) => (value === undefined ? held.delete(index) : held.set(index, value));

it("a column holds what a plain map does after any changes, and so does each earlier state of it", () =>
  fc.assert(
    fc.asyncProperty(fc.array(cells, { maxLength: 30 }), async (commits) => {
      const [store, plain, states] = [textStore(), new Map(), []];
      let layers = [];
      for (const changes of commits) {
        changes.forEach(lay(plain));
        layers = await withLayer(layers, Layer.of(changes), store);
        states.push([layers, new Map(plain)]);
      }
      for (const [names, expected] of [...states, [[], new Map()]]) {
        const held = new Map();
        for (const [block] of names) (await store.read(block)).forEach(lay(held));
        expect(held).toEqual(expected);
      }
    }),
  ));

it("4,096 changes of one cell each leave a few layers, and write each cell a few times", async () => {
  const store = textStore();
  let [layers, most] = [[], 0];
  for (let index = 0; index < 4096; index++) {
    layers = await withLayer(layers, Layer.of(new Map([[index, index]])), store);
    most = Math.max(most, layers.length);
  }
  expect([most <= 13, store.written / 4096 <= 13]).toEqual([true, true]);
});

it("the log tells a cell that was taken back from one that holds null", () =>
  fc.assert(
    fc.property(cells, (changes) => {
      const table = new Map([["column", changes]]);
      expect(changesFromText(changesToText(table))).toStrictEqual(table);
    }),
  ));
