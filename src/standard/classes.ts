import { closest } from "fastest-levenshtein";
import { InputError, once, quoted } from "../base/index.js";
import { readTable, SCHEMA_VERSIONS, type SchemaVersion } from "./tables.js";

export interface IfcAttribute {
  name: string;
  /** For a list, of its items. */
  type: string;
  /** For each level of lists, its size; 0 where that is open. */
  listSizes: number[];
}

/** The other end of an attribute: the records of `type` that hold this one in their `attribute`. */
export interface InverseAttribute {
  type: string;
  attribute: string;
}

export interface IfcClass {
  name: string;
  version: SchemaVersion;
  abstract: boolean;
  supertype: IfcClass | null;
  subtypes: IfcClass[];
  /** Its own name and those of all its supertypes. */
  lineage: ReadonlySet<string>;
  /** In file order, inherited ones first. */
  attributes: IfcAttribute[];
  positions: ReadonlyMap<string, number>;
  predefinedTypes: string[];
  /** Its own only. */
  inverses: ReadonlyMap<string, InverseAttribute>;
  /** The attributes that a file writes as `*`. */
  derived: string[];
}

type Row = [
  supertype: string | null,
  abstract: boolean,
  attributes: string[],
  predefinedTypes: string[],
  inverses: string[],
  derived: string[],
];

/** Each of its own attributes is given as `Name:Type`, with the sizes of its lists after that. */
export function layoutOfClass(supertype: IfcClass | null, own: string[]): Pick<IfcClass, "attributes" | "positions"> {
  const attributes = [...(supertype?.attributes ?? [])];
  for (const attribute of own) {
    const [name = "", type = "", ...sizes] = attribute.split(":");
    attributes.push({ name, type, listSizes: sizes.map(Number) });
  }
  return { attributes, positions: new Map(attributes.map(({ name }, position) => [name, position])) };
}

function inverseOfText(text: string): [string, InverseAttribute] {
  const [name = "", type = "", attribute = ""] = text.split(":");
  return [name, { type, attribute }];
}

/** By upper-case name. */
export const classesOf = once((version: SchemaVersion): ReadonlyMap<string, IfcClass> => {
  const rows = new Map(readTable<Row>(`classes-${version}`));
  const build: (name: string) => IfcClass = once((name: string) => {
    const [parent, abstract, own, predefinedTypes, inverses, derived] = rows.get(name) as Row;
    const supertype = parent ? build(parent) : null;
    const made: IfcClass = {
      name,
      version,
      abstract,
      supertype,
      subtypes: [],
      lineage: new Set([name, ...(supertype?.lineage ?? [])]),
      ...layoutOfClass(supertype, own),
      predefinedTypes,
      inverses: new Map(inverses.map(inverseOfText)),
      derived,
    };
    supertype?.subtypes.push(made);
    return made;
  });
  return new Map([...rows.keys()].map((name) => [name.toUpperCase(), build(name)]));
});

export function inverseNamed(ifcClass: IfcClass | null, name: string): InverseAttribute | undefined {
  return ifcClass ? (ifcClass.inverses.get(name) ?? inverseNamed(ifcClass.supertype, name)) : undefined;
}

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

export const allClasses = () => SCHEMA_VERSIONS.flatMap((version) => [...classesOf(version).values()]);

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

const linkNames = once((root: string) => {
  const classes = ["IFC2X3", "IFC4X3"].flatMap((version) => [...classesOf(version as SchemaVersion).values()]);
  const inverses = classes.flatMap((found) => (found.lineage.has(root) ? [...found.inverses.keys()] : []));
  return new Set([
    ...inverses,
    "OwnerHistory",
    "ObjectPlacement",
    "Representation",
    "RepresentationMaps",
    "HasPropertySets",
  ]);
});

/** Whether it is the name of an attribute that leads from an entity to other records, and holds no value. */
export const isLinkName = (name: string): boolean => linkNames("IfcObjectDefinition").has(name);

/** The standard's spelling of a class, given in any letter case. */
export function knownClassName(name: string): string {
  const found = classInAnyVersion(name.trim());
  if (!found) throw new InputError(`Unknown IFC class ${quoted(name)}. Did you mean ${nearestClassName(name)}?`);
  return found.name;
}
