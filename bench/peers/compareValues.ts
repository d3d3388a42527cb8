import { append } from "../../dist/base/index.js";
import type { FileEntity } from "../../dist/model/index.js";
import { checkAgreement } from "../measure.js";
import type { TakeValue } from "./readers.js";

/** The peers have faults of their own. Beyond this share, the two have not done the same work. */
const MOST_DIFFERING = 0.001;

/** Readers spell a number's last digits, an empty value and an unknown truth in their own ways. */
function spelled(value: unknown): string {
  if (typeof value === "number") return value.toPrecision(12);
  return value === "UNKNOWN" ? "" : String(value ?? "").trim();
}

/** Holds each single value and quantity in the occurrences' own sets against a peer's, and their names the other way too. */
export async function compareValues(
  what: string,
  entities: FileEntity[],
  read: (take: TakeValue) => Promise<number>,
): Promise<{ compared: number; differing: number }> {
  const pathOf = (instance: number, set: string, name: string) => `#${instance} ${set.trim()}.${name.trim()}`;
  const theirs = new Map<string, string[]>();
  const count = await read((instance, set, name, value) => append(theirs, pathOf(instance, set, name), spelled(value)));
  checkAgreement(what, entities.length, count);

  const differences: string[] = [];
  const unseen = new Set(theirs.keys());
  let compared = 0;
  for (const { instance, sets } of entities.filter(({ kind }) => kind !== "ElementType")) {
    for (const { set, origin, fact } of sets.flatMap(({ properties }) => properties)) {
      const path = pathOf(instance, set, fact.name);
      unseen.delete(path);
      if (origin !== "OWN" || !["SINGLE", "QUANTITY"].includes(fact.kind)) continue;
      compared++;
      if (!theirs.get(path)?.includes(spelled(fact.value)))
        differences.push(`${path}: ${spelled(fact.value)} beside ${theirs.get(path)}`);
    }
  }
  for (const path of unseen) differences.push(`${path}: only the peer has it`);
  if (differences.length > MOST_DIFFERING * compared)
    throw new Error(`${differences.length} values differ for ${what}, such as:\n${differences.slice(0, 8).join("\n")}`);
  return { compared, differing: differences.length };
}
