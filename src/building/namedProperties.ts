import { compareText, once, searchText, unique } from "../base/index.js";
import { isPlaceholder } from "../model/index.js";
import type { Revision } from "../store/index.js";
import type { ByKey } from "./byKey.js";
import { propertiesNamed, propertyColumn } from "./propertyColumn.js";
import type { Reader } from "./Reader.js";

export const plainPropertyName = (name: string) => searchText(name).replace(/[^\p{L}\d]/gu, "");

/**
 * Gives the texts that an entity has for any of some properties, in the order of `names`. In a name, case, spaces and
 * punctuation do not count. Placeholders such as `n/a` are left out.
 */
export async function propertyTextsIn(
  reader: Reader,
  revisions: readonly Revision[],
  names: string[],
): Promise<ByKey<string[]>> {
  const wanted = names.map(plainPropertyName);
  const rankOf = once((name: string) => wanted.indexOf(plainPropertyName(name)));
  const named = await Promise.all(revisions.map((revision) => propertiesNamed(reader, revision, null, null)));
  const present = unique(named.flat().map(({ name }) => name))
    .filter((name) => rankOf(name) >= 0)
    .sort(compareText);
  const columns = await Promise.all(
    present.sort((a, b) => rankOf(a) - rankOf(b)).map((name) => propertyColumn(reader, revisions, { name })),
  );
  return (key) =>
    columns.flatMap(({ valueAt }) => {
      const value = valueAt(key);
      const text = value === undefined || isPlaceholder({ name: "", value }) ? "" : String(value).trim();
      return text || [];
    });
}
