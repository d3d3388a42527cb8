import { searchText } from "../../base/index.js";
import type { FlowCarrier } from "./flowRoles.js";

/** What the name of a medium means. */
export interface MediumMeaning {
  /** Equal for the supply and the return of one service. Null if the name does not tell. */
  kind: string | null;
  /** The standard's names that find it. */
  standardNames: string[];
  carrier?: FlowCarrier;
  /** Whether it runs away from the plant or towards it. */
  side?: "supply" | "return";
}

interface Kind {
  /** Of IfcDistributionSystemEnum. The first names the kind. */
  names: string;
  words: RegExp;
  carrier: FlowCarrier;
  side?: MediumMeaning["side"];
  /** It may be any of several kinds, as a water supply may be hot or cold. */
  isBroad?: boolean;
}

/** The first that fits decides. The words are without case and accents. */
const KINDS: Kind[] = [
  { names: "COMPRESSEDAIR", words: /compressed|druckluft|perslucht|air comprime/, carrier: "PIPE", side: "supply" },
  {
    names: "EXHAUST VENTILATION",
    words: /exhaust|extract|abluft|fortluft|franluft|afzuig|air extrait|вытяж|отработан/,
    carrier: "DUCT",
    side: "return",
  },
  {
    names: "VENTILATION AIRCONDITIONING",
    words: /\bair\b|aircondition|ventilati|luft|lucht|воздух/,
    carrier: "DUCT",
  },
  { names: "FIREPROTECTION", words: /fire ?prot|sprinkler|loe?schwasser|пожаротуш/, carrier: "PIPE", side: "supply" },
  {
    names: "RAINWATER STORMWATER DRAINAGE",
    words: /\brain|storm|regenwasser|hemelwater|pluvia|ливнев/,
    carrier: "PIPE",
    side: "return",
  },
  {
    names: "SEWAGE WASTEWATER DRAINAGE",
    words: /sewage|sewer|waste|drain|^sanitary$|\bfoul|abwasser|schmutzwasser|riool|eaux usees|esgoto|канализ/,
    carrier: "PIPE",
    side: "return",
  },
  { names: "CONDENSERWATER", words: /condenser|rue?ckkue?hl/, carrier: "PIPE" },
  {
    names: "CHILLEDWATER",
    words: /chilled|\bchw|cooling|kae?lte|kue?hl|kaltwasser.*lauf|koel|eau glacee|холодоснаб/,
    carrier: "PIPE",
  },
  { names: "REFRIGERATION", words: /refrigera/, carrier: "PIPE" },
  { names: "HEATING", words: /heating|heiz|\bl[tp]hw|\bhhw|chauffage|verwarm|\bvarme\b|отоплен/, carrier: "PIPE" },
  {
    names: "DOMESTICHOTWATER WATERSUPPLY",
    words: /hot ?water|\bdhw|warm ?wa[st]+er|\bpwh\b|\btww\b|eau chaude|agua (quente|caliente)|горяч/,
    carrier: "PIPE",
  },
  {
    names: "DOMESTICCOLDWATER WATERSUPPLY",
    words: /cold ?water|\bdcw|kaltwasser|trinkwasser|\bpwc\b|koud ?water|eau froide|agua fria|холодн/,
    carrier: "PIPE",
    side: "supply",
  },
  { names: "WATERSUPPLY", words: /^(domestic )?water ?supply$/, carrier: "PIPE", side: "supply", isBroad: true },
  { names: "GAS FUEL", words: /\b(erd|aard)?gas\b|\bgaz\b|газ/, carrier: "PIPE", side: "supply" },
  { names: "FUEL OIL", words: /\bfuel|\boil\b/, carrier: "PIPE", side: "supply" },
  {
    names: "ELECTRICAL LIGHTING",
    words: /ele[ck]tr|\bpower\b|lighting|beleuchtung|\bstrom|электр|освещ/,
    carrier: "CABLE",
    side: "supply",
  },
  // Water that goes round, with no word for cold, most often heats.
  { names: "HEATING", words: /hydronic|vorlauf|rue?cklauf/, carrier: "PIPE" },
];

const SUPPLY = /supply|\bflow\b|vorlauf|zuluft|tilluft|aanvoer|\baller\b|\bfrem\b|приточ|подающ/g;
const RETURN = /return|rue?cklauf|zirkulation|recirc\w*|retour|\bretur\b|обратн/g;

export function meaningOfMedium(medium: string): MediumMeaning {
  const words = searchText(medium).replace(/[_\s]+/g, " ");
  const isStandard = (kind: Kind) => kind.names.split(" ").includes(medium.toUpperCase());
  const known = KINDS.find((kind) => kind.words.test(words));
  const statedSide = words.match(RETURN) ? "return" : words.match(SUPPLY) ? "supply" : undefined;
  if (!known) {
    const kind = words.replace(RETURN, "").replace(SUPPLY, "").replace(/\P{L}/gu, "");
    return { kind: kind || null, standardNames: [], side: statedSide };
  }
  const names = known.names.split(" ");
  return {
    kind: known.isBroad ? null : (names[0] as string),
    // A file that uses the standard's name means just that one.
    standardNames: isStandard(known) ? [medium.toUpperCase()] : names,
    carrier: known.carrier,
    side: statedSide ?? known.side,
  };
}

/** Whether two pipes or ducts with these media are surely not joined end to end. */
export function areAtOdds(a: MediumMeaning, b: MediumMeaning): boolean {
  return Boolean((a.kind && b.kind && a.kind !== b.kind) || (a.side && b.side && a.side !== b.side));
}

/** Whether a kind of cable brings no power. */
export const isSignalKind = (kind: string): boolean =>
  /control|signal|data|communic|network|bms|alarm|security|tele|audio|earthing|lightning|steuer|daten/.test(kind);
