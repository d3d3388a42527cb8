import { InputError, quoted } from "../../base/index.js";
import { ASSET_FIELDS, type AssetField, type NameMatch } from "../../model/index.js";
import { isAttributeName } from "../../standard/index.js";
import { SelectorText } from "./SelectorText.js";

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
  | { is: "id" | "model" | "class" | "predefinedType" };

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
  ["x", { is: "coordinate", axis: 0 }],
  ["y", { is: "coordinate", axis: 1 }],
  ["z", { is: "coordinate", axis: 2 }],
]);
const UNSUPPORTED = [
  "easting",
  "northing",
  "elevation",
  "styles",
  "profiles",
  "rotation_x",
  "rotation_y",
  "rotation_z",
];
const HINT =
  "Use an IFC attribute (Name), Set.Property, asset.serialNumber, class, predefined_type, material, classification, or a path such as type.Name or storey.Name.";

const isIndex = (key: NameMatch | undefined) => typeof key === "string" && /^\d+$/.test(key);

function leafOf(keys: NameMatch[]): Leaf | undefined {
  const [first, second] = keys;
  if (first === undefined) return { is: "attribute", name: "Name" };
  if (keys.length > 2) return undefined;
  if (first === "material" || first === "materials" || first === "mat") {
    return second === "Category"
      ? { is: "material", field: "category" }
      : (second ?? "Name") === "Name"
        ? { is: "material", field: "name" }
        : undefined;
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

function valuePathOf(allKeys: NameMatch[], text: string): ValuePath {
  const keys = [...allKeys];
  const hops: ValuePath["hops"] = [];
  for (;;) {
    const hop =
      HOPS.find((known) => known === keys[0]) ?? (hops.length && isIndex(keys[0]) ? Number(keys[0]) : undefined);
    if (hop === undefined) break;
    hops.push(hop);
    keys.shift();
  }
  if (keys.length === 1 && UNSUPPORTED.includes(keys[0] as string)) {
    throw new InputError(`${quoted(text)} is not supported; of a shape, only x, y and z are.`);
  }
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
    const keys: NameMatch[] = [];
    do keys.push(text.word(/[^,.|\s]+(?: +[^,.|\s]+)*/y, "a name").match);
    while (text.take(/\./y));
    const unit = text.take(/\|[^,]*/y)?.slice(1);
    const path = text.attempt(() => valuePathOf(keys, text.slice(position)), position);
    if (unit !== undefined && path.leaf.is !== "property") text.fail("only a property takes a unit.", position);
    paths.push({ ...path, unit });
  } while (text.take(/,/y));
  if (!text.ended) text.fail("expected a comma.");
  return paths;
}
