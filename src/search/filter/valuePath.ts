import { InputError, quoted } from "../../base/index.js";
import { ASSET_FIELDS, type AssetField, type NameMatch } from "../../model/index.js";
import { isAttributeName, isLinkName } from "../../standard/index.js";
import { SelectorText, type Word } from "./SelectorText.js";

const HOPS = [
  "type",
  "container",
  "space",
  "storey",
  "building",
  "site",
  "parent",
  "system",
  "group",
  "zone",
  "occurrences",
] as const;
export type Hop = (typeof HOPS)[number];

export type Leaf =
  | { is: "attribute"; name: string }
  | { is: "property"; set: NameMatch; name: NameMatch }
  | { is: "asset"; field: AssetField }
  | { is: "material"; field: "name" | "category" }
  | { is: "classification"; field: "code" | "name" }
  | { is: "coordinate"; axis: number }
  | { is: "id" | "model" | "class" | "predefinedType" | "off" };

/** A way from an entity to values, such as `type.Pset_Warranty.WarrantyPeriod`. */
export interface ValuePath {
  text: string;
  /** A number picks one of the entities reached so far. */
  hops: (Hop | number)[];
  leaf: Leaf;
  /** `count`, or the index of one value. */
  pick?: "count" | number;
  /** After `|`: the unit to give a property's numbers in, instead of the file's. */
  unit?: string;
}

const SIMPLE_LEAVES = new Map<NameMatch, Leaf>([
  ["id", { is: "id" }],
  ["model", { is: "model" }],
  ["class", { is: "class" }],
  ["predefined_type", { is: "predefinedType" }],
  ["off", { is: "off" }],
  ["x", { is: "coordinate", axis: 0 }],
  ["y", { is: "coordinate", axis: 1 }],
  ["z", { is: "coordinate", axis: 2 }],
]);
/** IfcOpenShell's other names for our keys. */
const OTHER_NAMES = new Map<NameMatch, string>([
  ["types", "occurrences"],
  ["mat", "material"],
  ["mats", "materials"],
]);
const OF_SHAPES = "of a shape, only x, y and z are";
/** IfcOpenShell's keys that have no counterpart, each with what there is instead. */
const UNSUPPORTED = new Map<NameMatch, string>([
  ...["easting", "northing", "elevation", "styles", "profiles", "rotation_x", "rotation_y", "rotation_z"].map(
    (key) => [key, OF_SHAPES] as const,
  ),
  ...["item", "i"].map((key) => [key, "use materials.0.Name for one layer's material"] as const),
]);
const HINT =
  "Use an IFC attribute (Name), Set.Property, asset.serialNumber, class, predefined_type, material, classification, or a path such as type.Name or storey.Name.";

const isIndex = (key: NameMatch | undefined) => typeof key === "string" && /^\d+$/.test(key);

/** `Set.Complex.Member`, which IfcOpenShell writes with `properties` before each member. */
function memberLeafOf([set = null, ...names]: NameMatch[]): Leaf | undefined {
  if (
    ["material", "materials", "classification", "asset"].includes(set as string) ||
    names.some((name) => typeof name !== "string")
  )
    return undefined;
  const path = names.filter((name, index) => name !== "properties" || index === 0 || index === names.length - 1);
  return { is: "property", set, name: path.join(".") };
}

/** A key that IfcOpenShell knows would else be taken for the name of a set. In quotes it is one. */
function refuseUnsupported(words: Word[], text: string): void {
  const [first, second] = words;
  const word = first?.match === "material" || first?.match === "materials" ? second : first;
  if (!word?.bare) return;
  const isKnown =
    UNSUPPORTED.get(word.match) ??
    (SIMPLE_LEAVES.has(word.match) && second && second.match !== "count" ? "it has no parts" : undefined);
  const instead =
    isKnown ??
    (isLinkName(word.match as string) ? "attributes that lead to other records cannot be followed" : undefined);
  if (instead)
    throw new InputError(
      `${quoted(text)} is not supported, because of ${word.match}: ${instead}. For a set of that name, put it in double quotes.`,
    );
}

function leafOf(keys: NameMatch[]): Leaf | undefined {
  const [first, second] = keys;
  if (first === undefined) return { is: "attribute", name: "Name" };
  if (keys.length > 2) return memberLeafOf(keys);
  if (first === "material" || first === "materials") {
    if (second === "Category") return { is: "material", field: "category" };
    return (second ?? "Name") === "Name" ? { is: "material", field: "name" } : undefined;
  }
  if (first === "classification") {
    const isCode = second === undefined || second === "Identification" || second === "ItemReference";
    return isCode || second === "Name" ? { is: "classification", field: isCode ? "code" : "name" } : undefined;
  }
  if (first === "asset") {
    const field = ASSET_FIELDS.find((known) => known === second);
    return field && { is: "asset", field };
  }
  if (second !== undefined) return { is: "property", set: first, name: second };
  return (
    SIMPLE_LEAVES.get(first) ??
    (typeof first === "string" && isAttributeName(first) ? { is: "attribute", name: first } : undefined)
  );
}

function valuePathOf(spelt: Word[], text: string): ValuePath {
  const words = [...spelt];
  const allKeys = words.map(({ match }) => match);
  const keys = [...allKeys];
  const hops: ValuePath["hops"] = [];
  for (;;) {
    const other = words[0]?.bare ? OTHER_NAMES.get(words[0].match) : undefined;
    if (other && words[0]) [keys[0], words[0]] = [other, { ...words[0], match: other }];
    const hop =
      HOPS.find((known) => known === keys[0]) ?? (hops.length && isIndex(keys[0]) ? Number(keys[0]) : undefined);
    if (hop === undefined) break;
    hops.push(hop);
    keys.shift();
    words.shift();
  }
  refuseUnsupported(words, text);
  const last = keys.at(-1);
  // `materials.0.Name` and `materials.Name.0` say the same.
  const at = keys[0] === "materials" && isIndex(keys[1]) ? 1 : keys.length - 1;
  const picks = allKeys.length > 1 && (last === "count" || isIndex(keys[at])) && leafOf(keys.toSpliced(at, 1));
  const leaf = picks || leafOf(keys);
  if (!leaf || hops.length > 8) throw new InputError(`Unknown value path ${quoted(text)}. ${HINT}`);
  return { text, hops, leaf, pick: !picks ? undefined : last === "count" ? "count" : Number(keys[at]) };
}

/** Paths with commas between them. Here a bare key may hold spaces. */
export function parseValuePaths(list: string): ValuePath[] {
  const text = new SelectorText(list, "columns");
  const paths: ValuePath[] = [];
  do {
    const { position } = text;
    const keys: Word[] = [];
    do keys.push(text.word(/[^,.|\s]+(?: +[^,.|\s]+)*/y, "a name"));
    while (text.take(/\./y));
    const unit = text.take(/\|[^,]*/y)?.slice(1);
    const path = text.attempt(() => valuePathOf(keys, text.slice(position)), position);
    if (unit !== undefined && path.leaf.is !== "property") text.fail("only a property takes a unit.", position);
    paths.push({ ...path, unit });
  } while (text.take(/,/y));
  if (!text.ended) text.fail("expected a comma.");
  return paths;
}
