import { parseUnit, tryParseUnit, type Unit } from "../../standard/index.js";

/** How control systems spell what the unit reader knows by another name, in small letters. */
const SPELLINGS: [pattern: RegExp, symbol: string][] = [
  [/^(°|º|deg\.?|degrees?|grad)? ?c(elsius|entigrade)?$/, "°C"],
  [/^(°|º|deg\.?|degrees?)? ?f(ahrenheit)?$/, "°F"],
  [/^(°|deg\.? ?|degrees? )k(elvin)?$/, "K"],
  [/^(% ?(r\.?[hf]\.?|open|opn|full|load|speed)|r\.?h\.? ?%?|pct( rh)?|percent( relative humidity)?)$/, "%"],
  [/^(in|inch|inches|")[ ./]*(of )?(w\.?[cg]\.?|h[2₂]o|water( column| gauge)?)$|^iwc$/, "inH2O"],
  [/^(ft|feet)[ .]*(of )?(w\.?[cg]\.?|h[2₂]o|water)$/, "ftH2O"],
  [/^(kw ?h(rs?)?|kilowatt ?hours?)$/, "kWh"],
  [/^(mw hrs?|megawatt ?hours?)$/, "MWh"],
  [/^(w ?h(rs?)?|watt ?hours?)$/, "Wh"],
  [/^ton ?(h|hrs?|hours?)$/, "TR·h"],
  [/^tons? (of )?refrigeration$/, "tons"],
  [/^psi[gd]$|^pounds force per square inch$/, "psi"],
  [/^barg$/, "bar"],
  [/^parts per million$/, "ppm"],
  [/^cubic feet per minute$/, "cfm"],
  [/^cubic met(er|re)s per hour$/, "m3/h"],
  [/^cubic met(er|re)s per second$/, "m3/s"],
  [/^cubic met(er|re)s?$/, "m3"],
  [/^(us )?gallons per minute$/, "gpm"],
  [/^l\/s$/, "L/s"],
  [/^revolutions per minute$/, "rpm"],
  [/^(pa|pascals?)$/, "Pa"],
  [/^kilopascals?$/, "kPa"],
  [/^hertz$/, "Hz"],
  [/^v ?[ad]c$/, "V"],
  [/^kvar$/, "kvar"],
  [/^kvarh$/, "kvar·h"],
  [/^megawatts?$/, "MW"],
];
const NO_UNIT = /^(-|no units?|none|n\/a|bool(ean)?|binary|on\/off|0\/1|state|status|counts?|unitless)?$/;

/** Null for a plain number, and undefined where the text is no unit. On a trend, C and F are temperatures. */
export function unitOnTrend(text: string): Unit | null | undefined {
  const plain = text
    .trim()
    .toLowerCase()
    .replace(/(?<=.)[-_](?=\D)/g, " ")
    .replace(/\s+/g, " ");
  if (NO_UNIT.test(plain)) return null;
  const spelt = SPELLINGS.find(([pattern]) => pattern.test(plain))?.[1];
  const own = /^[CF]$/i.test(plain) || /^[A-Z]1$/i.test(plain) ? null : tryParseUnit(text);
  if (!spelt) return own ?? (/ per /.test(plain) ? (tryParseUnit(plain) ?? undefined) : undefined);
  // A spelling that the unit reader knows, and reads rightly, is kept as it was written.
  const meant = parseUnit(spelt);
  return own && own.siSymbol === meant.siSymbol && own.factor === meant.factor && own.offset === meant.offset
    ? own
    : meant;
}

export function trendUnit(text: string): Unit | undefined {
  const unit = unitOnTrend(text);
  return unit === undefined ? parseUnit(text) : (unit ?? undefined);
}
