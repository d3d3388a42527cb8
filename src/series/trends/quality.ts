import { foldCase, InputError, quoted, unique } from "../../base/index.js";
import type { SheetRow } from "../../read/index.js";
import { stateIn } from "../stateWords.js";
import { goodCodesAmong, qualityOfWords } from "./cells.js";
import type { TrendColumn } from "./columns.js";
import { textOfCell } from "./findHeader.js";
import type { TrendTable } from "./tableUnder.js";

/** Gives why a row's readings are not to be stored, if they are not. */
export type QualityJudge = (row: SheetRow) => string | undefined;

/** `good` lists the statuses that count, in place of what is known of statuses. */
export function judgeOf({ rows }: TrendTable, { index, heading }: TrendColumn, good: string[] = []): QualityJudge {
  const statuses = unique(rows.map(({ cells }) => textOfCell(cells[index])));
  const filled = statuses.filter(Boolean);
  const isCoded = filled.length > 0 && filled.every((text) => /^(\d+|0x[\da-f]+|true|false|yes|no)$/i.test(text));
  const codeOf = (text: string) => stateIn(text) ?? Number(text);
  const saysGood = heading.hint === "isGood" || /^valid/i.test(heading.title);
  const isGoodCode =
    saysGood || heading.hint === "isBad" ? (code: number) => code > 0 === saysGood : goodCodesAmong(filled.map(codeOf));
  if (isCoded && !isGoodCode && !good.length && filled.length > 1)
    throw new InputError(
      `The column ${quoted(heading.text)} holds ${filled.slice(0, 5).join(", ")}, and nothing tells which mean a good reading. Pass --good with those that do, --ignore ${quoted(heading.text)}, or --column ${quoted(`${heading.text}=series`)}.`,
    );
  function problemOf(status: string): string | undefined {
    if (good.some((word) => foldCase(word) === foldCase(status)) || !status) return undefined;
    const quality = isCoded
      ? good.length || isGoodCode?.(codeOf(status)) === false
        ? "bad"
        : "good"
      : qualityOfWords(status);
    if (quality === "good") return undefined;
    return quality ? `flagged ${quoted(status)}` : `flagged ${quoted(status)}, which is not known to be good (--good)`;
  }
  const problems = new Map(statuses.map((status) => [status, problemOf(status)]));
  return ({ cells }) => problems.get(textOfCell(cells[index]));
}
