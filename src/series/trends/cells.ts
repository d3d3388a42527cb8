import { searchText } from "../../base/index.js";
import { numberPartsOf, type SheetValue } from "../../read/index.js";
import { stateIn } from "../stateWords.js";
import { unitOnTrend } from "./trendUnit.js";

/** What a value's cell holds. `flags` is a status that some systems write after the value. */
export type ValueCell = { flags?: string } & (
  | { is: "number"; digits: string; unit?: string }
  | { is: "exact"; value: number }
  | { is: "state"; value: number }
  | { is: "gap" | "text" }
);

const GAP =
  /^([-–—?*.]*|#.*|nan|null|none|nil|n\.?\/?a\.?|no ?(data|value)|unavailable|unknown|missing|undefined|[+-]?inf(inity)?|err(or)?)$/i;

export function valueCellOf(cell: SheetValue | undefined = ""): ValueCell {
  if (typeof cell === "number") return { is: "exact", value: cell };
  if (typeof cell === "boolean") return { is: "state", value: Number(cell) };
  if (/^-?\d+(\.\d+)?$/.test(cell)) return { is: "number", digits: cell };
  const [, text = cell, flags] = /^(.*?)\s*(\{[^{}]*\})(?:\s*@.*)?$/.exec(cell) ?? [];
  if (GAP.test(text)) return { is: "gap", flags };
  const [value, parts] = [stateIn(text), numberPartsOf(text)];
  if (value !== undefined) return { is: "state", value, flags };
  return parts ? { is: "number", ...parts, flags } : { is: "text", flags };
}

/** A number with a word after it that is no unit is a name, such as `1 East`. */
export const isReading = (cell: ValueCell): boolean =>
  cell.is === "exact" ||
  cell.is === "state" ||
  (cell.is === "number" && (!cell.unit || unitOnTrend(cell.unit) !== undefined));

const BAD =
  /bad|fault|fail|down|stale|err|invalid|not ?valid|offline|unreliable|disabled|null|comm|uncertain|questionable|suspect|missing|no ?(sensor|data|value|output)|out ?of ?(service|range)|(over|under) ?range|open ?loop|shorted|time ?out|not ?(ok|good|connected)|\bnok\b|hidden|ungultig|gestort|storung|fehler|schlecht|mauvais|invalide|defaut/;
/** A value in alarm, or one that was set by hand, is still what the point had. */
const GOOD =
  /^(ok|okay|good.*|valid|normal|reliable|no ?fault( ?detected)?|no ?error|online|none|start|(in ?|unacked ?)?alarm|overrid(e|den)|manual|auto|modified|out ?of ?order|interpolated|gut|gultig|bon|valide|n|-+)?$/;

/** Undefined where the words are not known. `{fault,stale}` holds two flags. */
export function qualityOfWords(text: string): "good" | "bad" | undefined {
  const flags = searchText(text.replace(/(?<=[a-z])(?=[A-Z])/g, " "))
    .replace(/[{}*[\]()]|\.$/g, "")
    .replace(/(?<=[a-z])[-_]/g, " ")
    .split(/[,;|]/)
    .map((flag) => flag.trim());
  const unclear = flags.filter((flag) => !GOOD.test(flag));
  if (!unclear.length) return "good";
  return unclear.some((flag) => BAD.test(flag)) ? "bad" : undefined;
}

/** Which codes are good, where the codes show whose they are. */
export function goodCodesAmong(codes: number[]): ((code: number) => boolean) | undefined {
  // OPC UA sets one of the two highest bits for anything but good, and classic OPC clears one of its two.
  if (codes.some((code) => code >= 2 ** 30)) return (code) => code < 2 ** 30;
  return codes.some((code) => code >= 192 && code < 256) ? (code) => code >= 192 : undefined;
}
