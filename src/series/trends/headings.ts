import { searchText } from "../../base/index.js";
import type { Unit } from "../../standard/index.js";
import { unitOnTrend } from "./trendUnit.js";
import { zoneWrittenAs } from "./zones.js";

/** A heading taken apart. */
export interface TrendHeading {
  text: string;
  /** Without its unit. */
  title: string;
  unit?: Unit;
  /** What the words suggest; the cells have the last word. */
  hint?: HeadingHint;
}

/** Each is tried on the heading's letters and digits, in small letters with no accents. The first that fits counts. */
const HINTS = {
  zone: /^(timezone|tz|utcoffset|offsetutc|zeitzone)$/,
  date: /^(date|day|datum|fecha|data|dato|dia|jour)$/,
  time: /^(local|utc|gmt|sample|reading|log|record|event|start|end|interval|unix)?(time|timestamp|date(and)?time|ts|tstamp|epoch)(stamp|ofday)?(utc|local|gmt|ms|s|start|end)?$|^(last(changed|updated)|createdat|dates?heure|zeit|uhrzeit|datum(uhr)?zeit|zeitstempel|zeitpunkt|heure|horodatage|horodate|tijd|datumtijd|tijdstip|hora|fechay?hora|ora|dataora|tid)$/,
  value:
    /^(object|present|point|current|measured|float|double|numeric)?(value|val)$|^(reading|state|mean|wert|messwert|valeur|waarde|valor|valore)$/,
  subject:
    /^(subject|id|globalid|guid|tag|element|equipment|equip|asset|device|object|anlage|gerat|equipement|equipo|room|space|zone|meter|label)(id|name|tag|no|number)?$/,
  name: /^(series|property|point|datapoint|parameter|metric|variable|measurement|quantity|field|datenpunkt|messgrosse)(name)?$/,
  point:
    /^(entity|(data)?source|sensor|signal|channel|item|topic|history|trend|trendlog|path|(name|tag)path|reference|point)(id|name|path|reference)?$/,
  either: /^(name|nom|nombre|bezeichnung|naam)$/,
  set: /^(set|pset|propertyset)(name)?$/,
  unit: /^(eng(ineering)?|object)?(units?|uom|einheit|unite|eenheid|unidad)(ofmeasure(ment)?)?$/,
  quality:
    /^(trend|data|point|object|value|opc)?(status|quality|flags?|statusflags?|reliability|integrity|validity|valid|qualitat|qualite|statut|calidad)(code)?$/,
  /** Each holds true or false, and counts only beside a Value column. */
  isGood: /^(is)?(good|ok)$/,
  isBad: /^(is)?(questionable|bad|fault|error|invalid|stale|outofservice)$/,
  note: /^(comments?|notes?|remarks?|description|annotations?|message|user|operator|kommentar|bemerkung|commentaire)$/,
  counter:
    /^(no|nr|n|num|number|index|idx|row|line|rec|record|sample|scan|seq|sequence|lfdnr|table|unnamed0)(id|no|number)?$/,
  bookkeeping: /^(year|month|week|weekday|hour|minute|serial(no|number)?|sn|instance|result)$/,
};
export type HeadingHint = keyof typeof HINTS;

const LAST_NOTE = /\s*(\[[^[\]]*\]|\((?:[^()]|\([^()]*\))*\)|,[^,()[\]]*)$/;

const lettersOf = (text: string) => searchText(text).replace(/[^a-z\d]/g, "");

/** The title, and what follows it in brackets or after a comma, each with the sign that began it. */
function partsOf(text: string): [title: string, ...notes: string[]] {
  const notes: string[] = [];
  let title = text.replace(/[（）［］，]/g, (wide) => wide.normalize("NFKC"));
  for (let found = LAST_NOTE.exec(title); found?.index; found = LAST_NOTE.exec(title)) {
    notes.unshift(found[0]);
    title = title.slice(0, found.index);
  }
  return [title, ...notes];
}

const bare = (note: string) => note.trim().replace(/^[[(,]\s*|[\])]$/g, "");

function hintOf(title: string): HeadingHint | undefined {
  if (title.trim() === "#") return "counter";
  return (Object.keys(HINTS) as HeadingHint[]).find((hint) => HINTS[hint].test(lettersOf(title)));
}

/** `Power [kW]`, `Temp, °F (logger 2)` and `Temp °C` have a unit. What else is in brackets stays in the title. */
export function headingOf(text: string): TrendHeading {
  const [first, ...notes] = partsOf(text.slice(0, 600));
  const at = notes.findIndex((note) => unitOnTrend(bare(note)) !== undefined);
  const [, word = first, sign] = at < 0 ? (/^(.+?)[\s_]+([°%]\S*)$/.exec(first) ?? []) : [];
  const unit = unitOnTrend(sign ?? bare(notes[at] ?? "")) ?? undefined;
  const title = sign && unit ? word : first;
  return {
    text,
    title: title + notes.filter((_, index) => index !== at).join(""),
    unit,
    hint: hintOf(title) ?? (zoneOfHeading(text) ? hintOf(withoutZone(first)) : undefined),
  };
}

const withoutZone = (title: string) => title.replace(/[\s_]+\S+$/, "");

/** As in `Date-Time (EDT)`, `Time, GMT-05:00` and `timestamp_utc`. */
export function zoneOfHeading(text: string): string | undefined {
  const [title, ...notes] = partsOf(text.slice(0, 600));
  const inside = notes.flatMap((note) => [bare(note), bare(note).replace(/.*[\s,]/, "")]);
  return [
    ...inside,
    /(?:UTC|GMT)\s?[+-][\d:]+/i.exec(title)?.[0],
    title
      .split(/[\s_]+/)
      .slice(1)
      .at(-1),
    /utc|gmt/i.exec(title)?.[0],
  ].find((each) => each && zoneWrittenAs(each));
}

/** What stands in brackets where a unit would, and is none that is known. */
export function strangeUnitIn({ text, unit }: TrendHeading): string | undefined {
  const [, ...notes] = partsOf(text.slice(0, 600));
  return unit ? undefined : notes.map(bare).find((note) => unitOnTrend(note) === undefined);
}
