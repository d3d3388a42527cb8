import { readdirSync, readFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DEFAULT_FILE_LIMITS, FileError } from "../../../src/base/FileError.js";
import { zipOf } from "../../../src/export/zip.js";
import { fieldsOf, materialMeaning } from "../../../src/identity/meaning.js";
import { ParameterParser } from "../../../src/read/step/ParameterParser.js";
import { Scanner } from "../../../src/read/step/Scanner.js";
import { Enumeration, Reference, Typed } from "../../../src/read/step/values.js";
import { pathOf, read, sample } from "../../support/ifc.js";

const fixture = (name) => readFileSync(pathOf(`test/fixtures/${name}`));
const meaningOf = ({ entities, library }) =>
  entities.map((entity) => [
    fieldsOf(
      entity,
      ({ globalId }) => globalId,
      (definition) => materialMeaning(library, definition),
    ),
    entity.sets.flatMap(({ properties }) =>
      properties.map(({ set, origin, fact }) => [set, origin, fact.name, fact.value, fact.siValue]),
    ),
  ]);

it.each(readdirSync(pathOf("test/fixtures/respelled")))("%s reads as the clean file does", async (name) => {
  expect(meaningOf(await read(fixture(`respelled/${name}`)))).toEqual(meaningOf(await read(sample("hvac"))));
});

it.each([
  ["cut-between-records.ifc", "TRUNCATED", "line 207"],
  ["cut-in-record.ifc", "TRUNCATED", "line 248"],
  ["empty.ifc", "NOT_IFC", "empty"],
  ["lfs-pointer.ifc", "NOT_IFC", "git lfs pull"],
  ["web-page.ifc", "NOT_IFC", "web page"],
  ["two-models.ifczip", "AMBIGUOUS_ARCHIVE", "a.ifc, b.ifc"],
  ["unknown-schema.ifc", "UNSUPPORTED_SCHEMA", "AUTOMOTIVE_DESIGN"],
])("%s is refused as %s", async (name, code, cause) => {
  await expect(read(fixture(`broken/${name}`))).rejects.toMatchObject({
    code,
    message: expect.stringContaining(cause),
  });
});

describe("archives", () => {
  it("refuses one with no model, and one that is cut", async () => {
    await expect(
      read(
        await buffer(
          zipOf([
            ["a.txt", ["a"]],
            ["b.txt", ["b"]],
          ]),
        ),
      ),
    ).rejects.toMatchObject({ code: "NOT_IFC" });
    for (const whole of [
      gzipSync(sample("hvac")),
      fixture("respelled/with-other-files.ifczip"),
      fixture("respelled/deflate64.zip"),
    ]) {
      await expect(read(whole.subarray(0, -30))).rejects.toMatchObject({ code: "TRUNCATED" });
    }
  });

  it("stops inflating at the limit", async () => {
    const bomb = gzipSync(`ISO-10303-21;${" ".repeat(2 ** 25)}`);
    await expect(read(bomb, { limits: { ...DEFAULT_FILE_LIMITS, inflatedBytes: 2 ** 21 } })).rejects.toMatchObject({
      code: "LIMIT_EXCEEDED",
    });
  });
});

describe("any record list", () => {
  const name = fc.stringMatching(/^IFC[A-Z0-9]{1,24}$/);
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { depthSize: "small" },
      fc.constant(null),
      fc.string({
        unit: fc.oneof(fc.constantFrom(..."'\\;/*#=(),S§"), fc.string({ unit: "binary", minLength: 1, maxLength: 1 })),
      }),
      fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0),
      fc.nat().map((id) => new Reference(id)),
      name.map((each) => new Enumeration(each)),
      fc.tuple(name, tie("value")).map(([type, inner]) => new Typed(type, inner)),
      fc.array(tie("value"), { maxLength: 4 }),
    ),
  }));

  function spell(records, pick) {
    const gap = () => pick(["", "", "", " ", "\t", "\r\n", "\n", "/* it's; #1=( */"]);
    const cased = (word) => pick([word, word.toLowerCase()]);
    const hex = (code, digits) => cased(code.toString(16).toUpperCase().padStart(digits, "0"));
    function letter(sign) {
      const code = sign.codePointAt(0);
      return pick([
        `\\X4\\${hex(code, 8)}\\X0\\`,
        `\\X2\\${sign
          .split("")
          .map((unit) => hex(unit.charCodeAt(0), 4))
          .join("")}\\X0\\`,
        ...(code < 256 ? [`\\X\\${hex(code, 2)}`] : []),
        ...(code >= 32 && code < 127 ? Array(6).fill("'\\".includes(sign) ? sign + sign : sign) : []),
        ...(code > 160 && code < 255 && sign !== "§" ? [`\\S\\${String.fromCharCode(code - 128)}`] : []),
      ]);
    }
    function item(each) {
      if (each === null) return "$";
      if (typeof each === "number") return cased(pick([String(each), each.toExponential()]).toUpperCase());
      if (typeof each === "string")
        return `'${[...[...each].map(letter).join("")].map((sign) => sign + pick(["", "", "", "", "", "\n"])).join("")}'`;
      if (Array.isArray(each)) return `(${gap()}${each.map((inner) => item(inner) + gap()).join(`,${gap()}`)})`;
      return each instanceof Reference
        ? `#${each.id}`
        : each instanceof Enumeration
          ? `.${cased(each.name)}.`
          : cased(each.type) + gap() + item([each.value]);
    }
    return records
      .map(([id, type, values]) => [`#${id}`, "=", cased(type), item(values), ";", ""].join(gap()))
      .join("");
  }

  it("reads the same however it is spelled and cut into chunks", () => {
    const records = fc.array(fc.tuple(fc.nat(), name, fc.array(value, { maxLength: 6 })), {
      maxLength: 200,
      size: "medium",
    });
    fc.assert(
      fc.property(records, fc.infiniteStream(fc.noBias(fc.nat())), (list, random) => {
        const pick = (options) => options[random.next().value % options.length];
        const expected = Array.from({ length: pick([1, 1, 60]) }, () => list).flat();
        const bytes = Buffer.from(spell(expected, pick), "latin1");
        const [types, found, parser] = [
          [],
          [],
          new ParameterParser(DEFAULT_FILE_LIMITS, (fault) => expect.fail(fault)),
        ];
        const scanner = new Scanner(
          {
            kindOf: (type) => types.push(type) - 1,
            instance: (id, { kind }, chunk, start, end) =>
              found.push([id, types[kind], parser.parse(chunk.toString("latin1", start, end), 0, end - start)]),
            statement: expect.fail,
            damaged: expect.fail,
          },
          DEFAULT_FILE_LIMITS,
        );
        for (let at = 0, size = 0; at < bytes.length; at += size) {
          size = pick([1, 2, 7, 300, 10_000]);
          scanner.push(bytes.subarray(at, at + size));
        }
        scanner.end();
        expect(found).toEqual(expected);
      }),
      { numRuns: 200 },
    );
  });
});

describe("any damage", () => {
  const whole = sample("hvac");

  it("from a cut is refused", () =>
    fc.assert(
      fc.asyncProperty(fc.nat(whole.length - 3), async (length) => {
        await expect(read(whole.subarray(0, length))).rejects.toMatchObject({
          code: expect.stringMatching(/^(TRUNCATED|NOT_IFC|UNSUPPORTED_SCHEMA)$/),
        });
      }),
    ));

  it("to the bytes ends in a result or a clear error", () => {
    const change = fc.tuple(
      fc.noBias(fc.nat(whole.length)),
      fc.nat(12),
      fc.oneof(fc.constantFrom(..."'();,#$*=.\\0", "/*", "()", "#95", "1E308"), fc.string()),
    );
    return fc.assert(
      fc.asyncProperty(fc.array(change, { maxLength: 40, size: "max" }), async (changes) => {
        const file = changes.reduce(
          (so, [at, cut, added]) => so.slice(0, at) + added + so.slice(at + cut),
          whole.toString("latin1"),
        );
        const outcome = await read(file).catch((error) => error);
        expect(outcome instanceof FileError || Array.isArray(outcome.entities), outcome.stack).toBe(true);
      }),
      { numRuns: 300 },
    );
  });

  it("to where references lead ends in a result", () =>
    fc.assert(
      fc.asyncProperty(fc.infiniteStream(fc.noBias(fc.nat(4000))), async (random) => {
        const file = whole.toString("latin1").replace(/#\d+(?=[,)])/g, (reference) => {
          const { value } = random.next();
          return value < 480 ? `#${value}` : reference;
        });
        expect((await read(file)).entities).toHaveLength(142);
      }),
    ));
});
