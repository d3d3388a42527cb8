import { importPeer } from "./install.js";

/** Takes one value of an occurrence's own sets. */
export type TakeValue = (instance: number, set: string, name: string, value: unknown) => void;

/** Reads every entity with its own sets, and says how many entities there are. A timed run takes no values. */
export type ReadAll = (bytes: Buffer, take?: TakeValue) => Promise<number>;

type Handle = { value: number };
interface Line {
  Name?: { value: string };
  HasProperties?: Handle[];
  Quantities?: Handle[];
  RelatedObjects?: Handle[];
  RelatingPropertyDefinition?: Handle | Handle[];
}
interface WebIfc {
  IFCOBJECTDEFINITION: number;
  IFCRELDEFINESBYPROPERTIES: number;
  IFCRELDEFINESBYTYPE: number;
  IFCPROPERTYSET: number;
  IFCELEMENTQUANTITY: number;
  IfcAPI: new () => {
    Init(): Promise<void>;
    SetLogLevel(level: number): void;
    OpenModel(bytes: Uint8Array): number;
    CloseModel(model: number): void;
    GetLineIDsWithType(model: number, type: number, inherited: boolean): Iterable<number>;
    GetLine(model: number, id: number): Line | undefined;
  };
}

type Lines = Map<number, Line | undefined>;

const membersOf = (set: Line | undefined) => (set?.HasProperties ?? set?.Quantities ?? []).map(({ value }) => value);

function takeValues(relationship: Line | undefined, sets: Lines, properties: Lines, take: TakeValue): void {
  for (const set of [relationship?.RelatingPropertyDefinition ?? []].flat().map(({ value }) => sets.get(value))) {
    for (const property of membersOf(set).map((id) => properties.get(id))) {
      // NominalValue, LengthValue, AreaValue and so on.
      const [, stated] = Object.entries(property ?? {}).find(([attribute]) => attribute.endsWith("Value")) ?? [];
      for (const { value: instance } of relationship?.RelatedObjects ?? [])
        take(instance, set?.Name?.value ?? "", property?.Name?.value ?? "", stated?.value);
    }
  }
}

/** Each record is fetched once, by type: much faster than its getPropertySets for each element. */
export async function webIfcReader(): Promise<ReadAll> {
  const web = await importPeer<WebIfc>("web-ifc");
  const api = new web.IfcAPI();
  await api.Init();
  api.SetLogLevel(6);
  return async (bytes, take) => {
    const model = api.OpenModel(bytes);
    const linesOf = (type: number) =>
      new Map([...api.GetLineIDsWithType(model, type, true)].map((id) => [id, api.GetLine(model, id)]));
    const entities = linesOf(web.IFCOBJECTDEFINITION);
    const relationships = linesOf(web.IFCRELDEFINESBYPROPERTIES);
    linesOf(web.IFCRELDEFINESBYTYPE);
    const sets = new Map([...linesOf(web.IFCPROPERTYSET), ...linesOf(web.IFCELEMENTQUANTITY)]);
    const properties = new Map(
      [...new Set([...sets.values()].flatMap(membersOf))].map((id) => [id, api.GetLine(model, id)]),
    );
    if (take) for (const relationship of relationships.values()) takeValues(relationship, sets, properties, take);
    api.CloseModel(model);
    return entities.size;
  };
}

interface LiteStore {
  entityIndex: { byType: Map<string, number[]> };
}
type LiteValues = { name: string; value: unknown }[];
type LiteSet = { name: string; properties?: LiteValues; quantities?: LiteValues };
type OnDemand = (store: LiteStore, id: number) => LiteSet[];
interface IfcLite {
  IfcParser: new () => { parseColumnar(buffer: ArrayBufferLike, options: object): Promise<LiteStore> };
  extractPropertiesOnDemand: OnDemand;
  extractQuantitiesOnDemand: OnDemand;
  extractEntityAttributesOnDemand(store: LiteStore, id: number): unknown;
  extractTypeEntityOwnProperties: OnDemand;
}

export async function ifcLiteReader(lineageOf: (name: string) => ReadonlySet<string> | undefined): Promise<ReadAll> {
  const lite = await importPeer<IfcLite>("@ifc-lite/parser");
  return async (bytes, take) => {
    const { log, warn } = console;
    Object.assign(console, { log() {}, warn() {} });
    const store = await new lite.IfcParser()
      .parseColumnar(bytes.buffer, { yieldIntervalMs: 1e9 })
      .finally(() => Object.assign(console, { log, warn }));
    let count = 0;
    for (const [name, ids] of store.entityIndex.byType) {
      const lineage = lineageOf(name);
      if (!lineage?.has("IfcObjectDefinition")) continue;
      const steps = lineage.has("IfcTypeObject")
        ? [lite.extractTypeEntityOwnProperties]
        : [lite.extractPropertiesOnDemand, lite.extractQuantitiesOnDemand];
      for (const id of ids) {
        lite.extractEntityAttributesOnDemand(store, id);
        const sets = steps.flatMap((extract) => extract(store, id));
        if (!take || lineage.has("IfcTypeObject")) continue;
        for (const set of sets)
          for (const { name, value } of set.properties ?? set.quantities ?? []) take(id, set.name, name, value);
      }
      count += ids.length;
    }
    return count;
  };
}
