import { foldCase } from "../base/index.js";

/** An index key may have about 8 kB, so a text is indexed by its start. */
export const lookupText = (text: string): string =>
  foldCase(text)
    .slice(0, 200)
    .replace(/[\ud800-\udbff]$/, "");
