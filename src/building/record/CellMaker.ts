import { combineDigests, isPresent, once, unique } from "../../base/index.js";
import { digestOfFields, digestOfProperty, fieldsOf, materialMeaning } from "../../identity/index.js";
import type { EntityFacts, MaterialLibrary, Property, PropertyFact, PropertySet, Scalar } from "../../model/index.js";
import {
  ASSET_FIELDS,
  comparedValueOf,
  labelsOf,
  materialsIn,
  membersByPath,
  searchTextOf,
  storable,
  storedDimensionOf,
} from "../../model/index.js";
import type { EntityVersion } from "../../store/index.js";
import type { ColumnName, PropertyCell, SetLayout } from "./columnNames.js";
import { areEqualCells, propertyColumnName } from "./columnNames.js";

/** By column. A cell that would be empty is left out. */
export type CellRowOfEntity = Map<string, unknown>;

/** All that an entity's cells follow from. */
export interface FullEntity {
  entity: EntityVersion;
  sets: readonly PropertySet[];
  typeName: string | undefined;
}

function textsOrNone(texts: (string | undefined)[]): string[] | undefined {
  const found = unique(texts.filter(isPresent));
  return found.length ? found : undefined;
}

/** What filters compare and the graph's nodes hold: names, the asset record, and IFC attributes under their own names. */
export function fieldsOfNode(entity: EntityFacts, library: MaterialLibrary): Record<string, Scalar | Scalar[]> {
  const fields: Record<string, Scalar | Scalar[]> = {};
  const add = (name: string, value: Scalar | Scalar[] | null | undefined) => {
    if (isPresent(value)) fields[name] = value;
  };
  for (const name of ["name", "description", "tag", "longName", "predefinedType", "off"] as const)
    add(name, entity[name]);
  for (const name in entity.attributes) add(name, storable(entity.attributes[name] ?? null));
  if (entity.asset) for (const name of ASSET_FIELDS) add(name, entity.asset[name]);
  if (entity.material) {
    const materials = materialsIn(library, entity.material.definition);
    add("materials", textsOrNone(materials.map(({ name }) => name)));
    add("materialCategories", textsOrNone(materials.map(({ category }) => category)));
  }
  const classifications = entity.classifications?.flatMap((own) => [own, ...(own.broader ?? [])]);
  if (classifications) add("classifications", textsOrNone(classifications.flatMap(({ code, name }) => [code, name])));
  return fields;
}

/** What a property or a set gives each entity that has it. */
interface SharedCells {
  cells: [column: string, cell: unknown[]][];
  digest: number;
  hasSeries: boolean;
}

const holdsSeries = (fact: PropertyFact): boolean => Boolean(fact.series || fact.members?.some(holdsSeries));

/** Works out the cells of one model's entities. What they share comes out as one object, which a layer then holds once. */
export class CellMaker {
  private readonly interned = new Map<string, object>();
  private readonly fieldColumn = once((field: string) => `field ${field}`);
  private readonly propertyColumn = once((set: string) =>
    once((name: string) => propertyColumnName({ is: "property", set, name })),
  );
  private readonly materialOf = once((definition: number) => materialMeaning(this.library, definition));

  /** `ids` are local ids by ordinal. */
  constructor(
    private readonly ids: readonly string[],
    private readonly library: MaterialLibrary,
  ) {}

  /** All but `id`, `version` and `hash`. */
  cellsOf({ entity, sets, typeName }: FullEntity): CellRowOfEntity {
    const { kind, ifcClass, writtenClass, template, globalId } = entity;
    const cells: CellRowOfEntity = new Map();
    const add = (column: ColumnName, cell: unknown) => isPresent(cell) && cells.set(column, cell);
    const entry = { kind, ifcClass, writtenClass, template };
    add("class", this.intern(`${kind} ${ifcClass} ${writtenClass} ${template}`, entry));
    add("globalId", globalId === entity.localId ? undefined : globalId);
    for (const link of ["type", "parent", "container", "parts", "ports", "groups"] as const) add(link, entity[link]);
    if (kind === "Location") add("holder", entity.parent);
    if (kind === "Element" && !entity.inheritsContainer) add("holder", entity.container);
    add("material", entity.material?.definition);
    const codes = entity.classifications?.flatMap(({ code, name }) => code ?? name ?? []);
    add("classification", codes);
    add("labels", entity.asset && textsOrNone(labelsOf(entity.asset)));
    add("search", searchTextOf(entity, typeName));
    for (const [field, value] of Object.entries(fieldsOfNode(entity, this.library)))
      cells.set(this.fieldColumn(field), value);

    let digest = digestOfFields(fieldsOf(entity, (ordinal) => this.ids[ordinal] as string, this.materialOf));
    for (const shared of sets.map(this.cellsOfSet)) {
      digest = combineDigests(digest, shared.digest);
      if (shared.hasSeries) add("hasSeries", true);
      for (const [column, cell] of shared.cells)
        cells.set(column, (cells.get(column) as unknown[] | undefined)?.concat(cell) ?? cell);
    }
    return cells.set("digest", digest);
  }

  private intern<Value extends object>(signature: string, value: Value): Value {
    if (!this.interned.has(signature)) this.interned.set(signature, value);
    return this.interned.get(signature) as Value;
  }

  private readonly cellsOfSet = once(({ name, properties }: PropertySet): SharedCells => {
    const all = properties.map(this.cellsOfProperty);
    const layout: SetLayout = properties.flatMap(({ repeat, fact }) =>
      repeat ? [] : [[fact.name, fact.dataType ?? null, storedDimensionOf(fact) ?? null]],
    );
    return {
      cells: [[`set ${name}`, this.intern(JSON.stringify(layout), layout)], ...all.flatMap(({ cells }) => cells)],
      digest: all.reduce((sum, { digest }) => combineDigests(sum, digest), 0),
      hasSeries: all.some(({ hasSeries }) => hasSeries),
    };
  });

  /** A repeat stands behind the value that is shown, and is never judged. */
  private readonly cellsOfProperty = once((property: Property): SharedCells => {
    const { set, origin, qualifier, repeat, fact } = property;
    const cellOf = (of: PropertyFact): PropertyCell[] => [
      Object.assign(comparedValueOf(of), { origin: origin === "OWN" ? undefined : origin, qualifier }),
    ];
    const cells: SharedCells["cells"] = repeat ? [] : [[this.propertyColumn(set)(fact.name), cellOf(fact)]];
    if (!repeat && (fact.members || fact.kind === "BOUNDED"))
      for (const [name, member] of membersByPath(fact))
        cells.push([propertyColumnName({ is: "member", set, name }), cellOf(member)]);
    return { cells, digest: digestOfProperty(property), hasSeries: holdsSeries(fact) };
  });
}

/** The cells of one row that another lacks or holds otherwise. Undefined stands for one that is gone. */
export function cellsDiffering(before: ReadonlyMap<string, unknown>, after: CellRowOfEntity): CellRowOfEntity {
  if (!before.size) return after;
  const differing: CellRowOfEntity = new Map();
  for (const [column, cell] of after) if (!areEqualCells(before.get(column), cell)) differing.set(column, cell);
  for (const column of before.keys()) if (!after.has(column)) differing.set(column, undefined);
  return differing;
}
