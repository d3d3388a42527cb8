import { closest } from "fastest-levenshtein";
import { InputError, once, quoted } from "../base/index.js";
import { readTable, SCHEMA_VERSIONS, type SchemaVersion } from "./tables.js";

export interface IfcClass {
  name: string;
  version: SchemaVersion;
  abstract: boolean;
  supertype: IfcClass | null;
  subtypes: IfcClass[];
  /** Its own name and those of all its supertypes. */
  lineage: ReadonlySet<string>;
  /** In file order, inherited ones first. */
  attributes: { name: string; type: string }[];
  positions: ReadonlyMap<string, number>;
  predefinedTypes: string[];
}

type Row = [supertype: string | null, abstract: boolean, attributes: string[], predefinedTypes: string[]];

/** By upper-case name. */
export const classesOf = once((version: SchemaVersion): ReadonlyMap<string, IfcClass> => {
  const rows = new Map(readTable<Row>(`classes-${version}`));
  const build: (name: string) => IfcClass = once((name: string) => {
    const [parent, abstract, own, predefinedTypes] = rows.get(name) as Row;
    const supertype = parent ? build(parent) : null;
    const attributes = [...(supertype?.attributes ?? [])];
    for (const attribute of own) {
      const [attributeName = "", type = ""] = attribute.split(":");
      attributes.push({ name: attributeName, type });
    }
    const lineage = new Set([name, ...(supertype?.lineage ?? [])]);
    const positions = new Map(attributes.map((attribute, position) => [attribute.name, position]));
    const made = { name, version, abstract, supertype, subtypes: [], lineage, attributes, positions, predefinedTypes };
    supertype?.subtypes.push(made);
    return made;
  });
  return new Map([...rows.keys()].map((name) => [name.toUpperCase(), build(name)]));
});

export const classNamed = (name: string, version: SchemaVersion): IfcClass | undefined =>
  classesOf(version).get(name.toUpperCase());

/** The class from the newest version that has it. */
export function classInAnyVersion(name: string): IfcClass | undefined {
  for (const version of SCHEMA_VERSIONS.toReversed()) {
    const found = classNamed(name, version);
    if (found) return found;
  }
  return undefined;
}

const allClasses = () => SCHEMA_VERSIONS.flatMap((version) => [...classesOf(version).values()]);

export function nearestClassName(name: string): string {
  const wanted = name
    .slice(0, 80)
    .toUpperCase()
    .replace(/^(IFC)?/, "IFC");
  const names = allClasses().filter(({ lineage }) => lineage.has("IfcObjectDefinition"));
  const nearest = closest(
    wanted,
    names.map((found) => found.name.toUpperCase()),
  );
  return classInAnyVersion(nearest)?.name ?? nearest;
}

const attributeNames = once(
  (root: string) =>
    new Set(allClasses().flatMap((found) => (found.lineage.has(root) ? [...found.positions.keys()] : []))),
);

/** Whether any entity, in any version, has an attribute of this name. */
export const isAttributeName = (name: string): boolean => attributeNames("IfcObjectDefinition").has(name);

/** IFC4X3 renamed these. */
const RENAMED = [
  ["IfcBuildingElement", "IfcBuiltElement"],
  ["IfcBuildingElementType", "IfcBuiltElementType"],
];

const lineages = once((version: SchemaVersion) =>
  once((name: string) => {
    const versions = SCHEMA_VERSIONS.slice(SCHEMA_VERSIONS.indexOf(version));
    const known = versions.flatMap((later) => classNamed(name, later) ?? []);
    const fallback = known.length ? [] : (classInAnyVersion(name)?.lineage ?? []);
    const names = new Set([name, ...known.flatMap(({ lineage }) => [...lineage]), ...fallback]);
    for (const pair of RENAMED) if (pair.some((old) => names.has(old))) for (const each of pair) names.add(each);
    return names;
  }),
);

/** Every class that a class counts as, in the file's own version or a later one. */
export const lineageOf = (name: string, version: SchemaVersion): ReadonlySet<string> => lineages(version)(name);

/** The standard's spelling of a class, given in any letter case. */
export function knownClassName(name: string): string {
  const found = classInAnyVersion(name.trim());
  if (!found) throw new InputError(`Unknown IFC class ${quoted(name)}. Did you mean ${nearestClassName(name)}?`);
  return found.name;
}
