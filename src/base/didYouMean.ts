import { closest, distance } from "fastest-levenshtein";
import { quoted } from "./InputError.js";
import { foldCase } from "./text.js";

/** A sentence to add to a message, or nothing if no name is close. */
export function didYouMean(written: string, names: readonly string[]): string {
  const wanted = foldCase(written.slice(0, 200));
  const byFolded = new Map(names.map((name) => [foldCase(name.slice(0, 200)), name]));
  if (!byFolded.size) return "";
  const nearest = closest(wanted, [...byFolded.keys()]);
  const isClose = distance(wanted, nearest) <= Math.max(2, wanted.length / 4);
  return isClose ? ` Did you mean ${quoted(byFolded.get(nearest) ?? nearest)}?` : "";
}
