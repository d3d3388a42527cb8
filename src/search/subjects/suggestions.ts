import { append, type EntityKey, forEachPaced, searchText, unique } from "../../base/index.js";
import type { Reader } from "../../building/index.js";
import type { Revision } from "../../store/index.js";
import { type SubjectName, subjectNamesIn, subjectStampOf } from "./subjectNames.js";

const MOST_WORDS = 8;
const MOST_SUGGESTIONS = 5;

/** Control systems drop hyphens and add zeros, so AHU-1, AHU01 and ahu_1 all give "ahu" and "1". */
const wordsOf = (text: string) =>
  (searchText(text).match(/\p{L}+|\d+/gu) ?? []).map((word) => word.replace(/^0+(?=\d)/, ""));

async function namesByWords(reader: Reader, revision: Revision): Promise<Map<string, SubjectName[]>> {
  return reader.cache.get(`subjects by words ${await subjectStampOf(reader, revision)}`, async () => {
    const index = new Map<string, SubjectName[]>();
    await forEachPaced(reader.budget, [...(await subjectNamesIn(reader, revision)).values()], (names) => {
      for (const name of names) if (name.field !== "globalId") append(index, wordsOf(name.text).join(" "), name);
    });
    return [index, index.size * 150];
  });
}

/**
 * The entities whose name, tag or label is within a point's name. One with a number in it comes first, then a longer
 * one, then a later one, since a name runs from the network down to the device.
 */
export async function suggestionsFor(reader: Reader, project: string, point: string): Promise<EntityKey[]> {
  const indexes = await Promise.all(
    (reader.project(project)?.revisions ?? []).map((revision) => namesByWords(reader, revision)),
  );
  const words = wordsOf(point);
  const found: { key: EntityKey; rank: number[] }[] = [];
  for (let start = 0; start < words.length; start++) {
    for (let end = start + 1; end <= Math.min(words.length, start + MOST_WORDS); end++) {
      const phrase = words.slice(start, end).join(" ");
      const names = indexes.flatMap((index) => index.get(phrase) ?? []);
      // A word or a small number that many share, or that any point may hold, tells nothing.
      if (/^(\d\d?|.)$/.test(phrase) || unique(names.map(({ key }) => key)).length > MOST_SUGGESTIONS) continue;
      const isLabel = Number(/\d/.test(phrase) && /\p{L}/u.test(phrase));
      for (const { key, text } of names)
        found.push({ key, rank: [isLabel, end - start, Number(point.includes(text)), end] });
    }
  }
  found.sort((a, b) => a.rank.reduce((order, value, index) => order || (b.rank[index] as number) - value, 0));
  return unique(found.map(({ key }) => key)).slice(0, MOST_SUGGESTIONS);
}
