import { importPeer } from "./install.js";

/** Reads every entity with its own sets, and says how many entities there are. */
export type ReadAll = (bytes: Buffer) => Promise<number>;

type Handle = { value: number };
interface Line {
  HasProperties?: Handle[];
  Quantities?: Handle[];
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

/** Each record is fetched once, by type: much faster than its getPropertySets for each element. */
export async function webIfcReader(): Promise<ReadAll> {
  const web = await importPeer<WebIfc>("web-ifc");
  const api = new web.IfcAPI();
  await api.Init();
  api.SetLogLevel(6);
  return async (bytes) => {
    const model = api.OpenModel(bytes);
    const linesOf = (type: number) =>
      [...api.GetLineIDsWithType(model, type, true)].map((id) => api.GetLine(model, id));
    const entities = linesOf(web.IFCOBJECTDEFINITION);
    for (const type of [web.IFCRELDEFINESBYPROPERTIES, web.IFCRELDEFINESBYTYPE]) linesOf(type);
    const sets = [...linesOf(web.IFCPROPERTYSET), ...linesOf(web.IFCELEMENTQUANTITY)];
    for (const id of new Set(
      sets.flatMap((set) => (set?.HasProperties ?? set?.Quantities ?? []).map(({ value }) => value)),
    ))
      api.GetLine(model, id);
    api.CloseModel(model);
    return entities.length;
  };
}

interface LiteStore {
  entityIndex: { byType: Map<string, number[]> };
}
type OnDemand = (store: LiteStore, id: number) => unknown;
interface IfcLite {
  IfcParser: new () => { parseColumnar(buffer: ArrayBufferLike, options: object): Promise<LiteStore> };
  extractPropertiesOnDemand: OnDemand;
  extractQuantitiesOnDemand: OnDemand;
  extractEntityAttributesOnDemand: OnDemand;
  extractTypeEntityOwnProperties: OnDemand;
}

export async function ifcLiteReader(lineageOf: (name: string) => ReadonlySet<string> | undefined): Promise<ReadAll> {
  const lite = await importPeer<IfcLite>("@ifc-lite/parser");
  return async (bytes) => {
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
      for (const id of ids) for (const extract of [lite.extractEntityAttributesOnDemand, ...steps]) extract(store, id);
      count += ids.length;
    }
    return count;
  };
}
