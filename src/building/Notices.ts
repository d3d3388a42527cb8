import { closest, distance } from "fastest-levenshtein";
import { foldCase, quoted } from "../base/index.js";

export type NoticeCode =
  | "UNKNOWN_PROJECT"
  | "UNKNOWN_MODEL"
  | "UNKNOWN_PROPERTY"
  | "UNKNOWN_MEDIUM"
  | "UNKNOWN_SERIES"
  | "SKIPPED"
  | "NOT_SETTLED"
  | "NO_BOX"
  | "LEFT_BEHIND"
  | "FULL_SYNC"
  | "NOT_WRITTEN";

export interface Notice {
  code: NoticeCode;
  message: string;
}

const MAX_NOTICES = 20;

/** What a caller should know beside an answer, such as that it is empty only because of a misspelt name. */
export class Notices {
  private readonly byMessage = new Map<string, Notice>();

  /** The message is made only while there is room for it. */
  add(code: NoticeCode, describe: () => string): void {
    if (this.byMessage.size >= MAX_NOTICES) return;
    const message = describe();
    this.byMessage.set(message, { code, message });
  }

  get all(): Notice[] {
    return [...this.byMessage.values()];
  }
}

/** A sentence to add to a message, or nothing if no name is close. */
export function didYouMean(written: string, names: readonly string[]): string {
  const wanted = foldCase(written.slice(0, 200));
  const byFolded = new Map(names.map((name) => [foldCase(name.slice(0, 200)), name]));
  if (!byFolded.size) return "";
  const nearest = closest(wanted, [...byFolded.keys()]);
  const isClose = distance(wanted, nearest) <= Math.max(2, wanted.length / 4);
  return isClose ? ` Did you mean ${quoted(byFolded.get(nearest) ?? nearest)}?` : "";
}
