import { setImmediate as nextTurn } from "node:timers/promises";
import { didYouMean, FileError, type FileLimits, quoted } from "../../base/index.js";
import { bufferSource, unpack, type XmlAttributes, XmlScanner } from "../../read/index.js";

const IDS_PIECE_BYTES = 2 ** 15;

/** An element of an IDS file, with the checks of its schema. */
export class IdsElement {
  readonly children: IdsElement[] = [];
  text = "";

  constructor(
    readonly name: string,
    readonly attributes: XmlAttributes,
    readonly line: number,
  ) {}

  fail(problem: string): never {
    throw new FileError("INVALID_IDS", `Line ${this.line}: <${this.name.slice(0, 60)}> ${problem}`, this.line);
  }

  /** Holds it to the children that it may have, in their order: `name` once, `name?` at most once, `name*` any number of times. */
  expect(children: string[], attributes: string[] = [], inAnyOrder = false): this {
    const names = children.map((child) => child.replace(/[?*]$/, ""));
    let reached = 0;
    for (const child of this.children) {
      const position = names.indexOf(child.name);
      if (position < 0)
        child.fail(
          `cannot stand in <${this.name}>.${didYouMean(child.name, names) || (names.length ? ` Expected one of: ${names.join(", ")}.` : "")}`,
        );
      if (position < reached && !inAnyOrder) child.fail(`must come before <${names[reached]}>.`);
      reached = position;
    }
    children.forEach((rule, position) => {
      const found = this.all(names[position] as string);
      if (!found.length && rule === names[position]) this.fail(`needs a <${rule}>.`);
      if (!rule.endsWith("*")) found[1]?.fail(`may stand only once in <${this.name}>.`);
    });
    if (children.length && this.text.trim())
      this.fail(`holds the text ${quoted(this.text.trim())}, where only elements may stand.`);
    const other = Object.keys(this.attributes).find((name) => !attributes.includes(name) && !/:|^xmlns$/.test(name));
    if (other) this.fail(`has no attribute ${quoted(other)}.${didYouMean(other, attributes)}`);
    return this;
  }

  all(name: string): IdsElement[] {
    return this.children.filter((child) => child.name === name);
  }

  optional(name: string): IdsElement | undefined {
    return this.children.find((child) => child.name === name);
  }

  child(name: string): IdsElement {
    return this.optional(name) ?? this.fail(`needs a <${name}>.`);
  }

  attribute(name: string): string {
    return this.attributes[name] ?? this.fail(`needs the attribute ${name}.`);
  }

  choice<Choice extends string>(
    name: string,
    choices: readonly Choice[],
    value = this.attributes[name],
  ): Choice | undefined {
    if (value === undefined || choices.includes(value as Choice)) return value as Choice | undefined;
    return this.fail(`has ${name}=${quoted(value)}; expected one of: ${choices.join(", ")}.`);
  }
}

/** It gives way to other requests as it goes. */
export async function idsTreeOf(bytes: Buffer, limits: FileLimits): Promise<IdsElement> {
  const document = new IdsElement("", {}, 1);
  const open = [document];
  const scanner = new XmlScanner(
    {
      open(name, attributes, line) {
        const element = new IdsElement(name, attributes, line);
        if (open.length === 1 && name !== "ids") element.fail("is not the root of an IDS file, which is <ids>.");
        open.at(-1)?.children.push(element);
        open.push(element);
      },
      text(text) {
        (open.at(-1) as IdsElement).text += text;
      },
      close: () => open.pop(),
    },
    limits,
  );
  if (!/^[\s\0\xef\xbb\xbf\xff\xfe]*</.test(bytes.toString("latin1", 0, 4096)))
    throw new FileError("INVALID_IDS", `This is no IDS file: ${bytes.length ? "it is not XML" : "it is empty"}.`, 1);
  try {
    for await (const chunk of unpack(bufferSource(bytes), limits)) {
      for (let at = 0; at < chunk.length; at += IDS_PIECE_BYTES) {
        scanner.push(chunk.subarray(at, at + IDS_PIECE_BYTES));
        await nextTurn();
      }
    }
    scanner.end();
  } catch (error) {
    throw error instanceof FileError ? new FileError("INVALID_IDS", error.message, error.line) : error;
  }
  return document.child("ids");
}
