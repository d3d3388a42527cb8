import { FixedOffsetZone, IANAZone, type Zone } from "luxon";
import { once } from "../../base/index.js";

/** Hours from UTC. Where there are several, the zone that was given decides, or else the first. */
const ABBREVIATIONS: Record<string, number[]> = {
  WET: [0],
  WEST: [1],
  BST: [1, 6],
  CET: [1],
  CEST: [2],
  MEZ: [1],
  MESZ: [2],
  EET: [2],
  EEST: [3],
  MSK: [3],
  SAST: [2],
  WAT: [1],
  EAT: [3],
  NST: [-3.5],
  NDT: [-2.5],
  AST: [-4, 3],
  ADT: [-3],
  EST: [-5, 10],
  EDT: [-4],
  CST: [-6, 8, 9.5],
  CDT: [-5],
  MST: [-7],
  MDT: [-6],
  PST: [-8, 8],
  PDT: [-7],
  AKST: [-9],
  AKDT: [-8],
  HST: [-10],
  BRT: [-3],
  GST: [4],
  IST: [5.5, 1, 2],
  IDT: [3],
  ICT: [7],
  WIB: [7],
  SGT: [8],
  HKT: [8],
  MYT: [8],
  JST: [9],
  KST: [9],
  AWST: [8],
  ACST: [9.5],
  ACDT: [10.5],
  AEST: [10],
  AEDT: [11],
  NZST: [12],
  NZDT: [13],
};
/** No meaning of these is so much the commonest that it could be taken unasked. */
const DOUBTFUL = ["AST", "CST", "IST"];

const HALF_YEAR = 182 * 86_400_000;

/** As Windows and people call them. */
const REGIONS: [pattern: RegExp, zone: string][] = [
  [/^(e[sd]?t(\/edt)?|eastern( standard| daylight)?( time)?)$/, "America/New_York"],
  [/^(c[sd]?t(\/cdt)?|central( standard| daylight)?( time)?)$/, "America/Chicago"],
  [/^(m[sd]?t(\/mdt)?|mountain( standard| daylight)?( time)?)$/, "America/Denver"],
  [/^(p[sd]?t(\/pdt)?|pacific( standard| daylight)?( time)?)$/, "America/Los_Angeles"],
  [/^(cet\/cest|mez\/mesz|(w\. europe|romance|central europe(an)?)( standard| summer)? time)$/, "Europe/Berlin"],
  [/^(gmt\/bst|gmt standard time)$/, "Europe/London"],
  [/^(aest\/aedt|aus eastern standard time)$/, "Australia/Sydney"],
];

const zonesByCity = once(
  (_: undefined) =>
    new Map(Intl.supportedValuesOf("timeZone").map((name) => [name.replace(/.*\//, "").toLowerCase(), name])),
);

/** What a file may write for a zone. Undefined if the text is none. */
export type WrittenZone = { zone: Zone } | { abbreviation: string };

export function zoneWrittenAs(written: string): WrittenZone | undefined {
  const text = written
    .trim()
    .replace(/^[[(](.*)[\])]$/, "$1")
    .replace("−", "-");
  // An offset is sure, whatever name follows it.
  const [, sign, hours, minutes = "0"] = /^\(?(?:UTC|GMT)? ?([+-])(\d\d?)(?::?(\d\d))?(?![\d.])/i.exec(text) ?? [];
  if (sign)
    return Number(hours) > 14
      ? undefined
      : { zone: FixedOffsetZone.instance((sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes))) };
  if (/^(Z|UTC|GMT)$|^Z[ [(]/i.test(text)) return { zone: FixedOffsetZone.utcInstance };
  if (Object.hasOwn(ABBREVIATIONS, text.toUpperCase())) return { abbreviation: text.toUpperCase() };
  const name =
    REGIONS.find(([pattern]) => pattern.test(text.toLowerCase()))?.[1] ??
    zonesByCity(undefined).get(text.toLowerCase().replaceAll(" ", "_"));
  return name || (text.includes("/") && IANAZone.isValidZone(text))
    ? { zone: IANAZone.create(name ?? text) }
    : undefined;
}

/** `wall` is the time on the clock, as if it were UTC. Undefined where the abbreviation could mean several. */
export function zoneMeant(
  written: WrittenZone,
  given: Zone | undefined,
  wall: number,
  isAmerican: boolean,
): Zone | undefined {
  if ("zone" in written) return written.zone;
  const offsets = (ABBREVIATIONS[written.abbreviation] ?? []).map((hours) => hours * 60);
  const ofGiven =
    offsets.length > 1 && given
      ? offsets.find((offset) => [wall, wall + HALF_YEAR].some((time) => given.offset(time) === offset))
      : undefined;
  const isSure = !DOUBTFUL.includes(written.abbreviation) || (isAmerican && written.abbreviation === "CST");
  const offset = ofGiven ?? (isSure ? offsets[0] : undefined);
  return offset === undefined ? undefined : FixedOffsetZone.instance(offset);
}
