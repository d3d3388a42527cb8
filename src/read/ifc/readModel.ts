import { isPresent } from "../../base/index.js";
import type { AssetRecord, FileEntity, FileModel, Findings } from "../../model/index.js";
import { AssetReader, labelOf } from "../../model/index.js";
import type { Source } from "../step/index.js";
import { effectiveClassOf, predefinedTypeOf } from "./effectiveClass.js";
import { withInherited } from "./externalReferences.js";
import { FileUnits } from "./FileUnits.js";
import { findFlowLinks } from "./flowLinks.js";
import { HandoverReader } from "./HandoverReader.js";
import { IfcFile, type ReadOptions } from "./IfcFile.js";
import { MaterialReader } from "./MaterialReader.js";
import { ModelRecords } from "./ModelRecords.js";
import { PropertyReader } from "./PropertyReader.js";
import { readEntities } from "./readEntities.js";
import { readMapConversion } from "./readMapConversion.js";
import { readRelationships, type Statements } from "./readRelationships.js";
import { resolveStructure } from "./resolveStructure.js";
import { SetMerger } from "./SetMerger.js";

/** Raise it with any change to how a file is read: current revisions from an older reader are then read again. */
export const READER_VERSION = 4;

/** Reads a file into plain data, with every IFC rule resolved. Throws a FileError if it cannot be read at all. */
export async function readModel(source: Source, options: ReadOptions = {}): Promise<FileModel> {
  return (await openModel(source, options)).model;
}

/** As `readModel`, and it keeps the file's records at hand. */
export async function openModel(
  source: Source,
  options: ReadOptions,
): Promise<{ model: FileModel; records: ModelRecords }> {
  const file = await IfcFile.read(source, options);
  const { schema, version, authoringTool, findings } = file;
  const units = new FileUnits(file);
  const materials = new MaterialReader(file, units);
  const properties = new PropertyReader(file, units, materials.definitionAt);
  const people = new HandoverReader(file);
  const entities = readEntities(file, units, people);
  const stated = readRelationships(file, entities, materials);
  resolveStructure(entities.list, stated, findings);
  for (const [entity, records] of entities.setRecords) {
    entity.ownSets = records
      .sort((a, b) => a - b)
      .map(properties.setAt)
      .filter(isPresent)
      .slice();
  }
  materials.readProperties(properties);
  properties.finish();

  const merger = new SetMerger();
  const assets = new AssetReader(version, people.handover.contacts);
  for (const entity of entities.list) {
    entity.ifcClass = effectiveClassOf(entity, version);
    entity.predefinedType = predefinedTypeOf(entity);
    if (entity.ownSets.length || entity.type || entity.declaredBy) entity.sets = merger.setsOf(entity).slice();
    inheritAssociations(entity, stated, materials);
    if (entity.kind === "Element" || entity.kind === "ElementType") entity.asset = assetOf(entity, assets, findings);
  }
  const model: FileModel = {
    schema,
    version,
    authoringTool,
    findings,
    entities: entities.list,
    relationships: stated.relationships,
    library: materials.library,
    readings: properties.readings,
    ...findFlowLinks(entities.list, findings),
    hasShapes: file.hasShapes,
    mapConversion: readMapConversion(file, units),
    handover: { ...people.handover, ...units.forHandover },
  };
  return { model, records: new ModelRecords(file, entities.byRecord, units, properties) };
}

function assetOf(entity: FileEntity, assets: AssetReader, findings: Findings): AssetRecord {
  return assets.recordOf(entity, entity.sets, ({ set, origin, fact }, text, days) => {
    // An inherited date is reported where it is stated.
    if (origin !== "OWN") return;
    const doubt = days.length ? `could be ${days.join(" or ")}` : "names no day";
    const message = () =>
      `${set}.${fact.name} of ${labelOf(entity)} is ${JSON.stringify(text)}, which ${doubt}; expected YYYY-MM-DD.`;
    findings.add("AMBIGUOUS_DATE", message, entity);
  });
}

function inheritAssociations(entity: FileEntity, stated: Statements, materials: MaterialReader): void {
  const { type, declaredBy } = entity;
  const source = [entity, declaredBy, type].find((candidate) => candidate && stated.materials.has(candidate));
  const definition = source && materials.combine(stated.materials.get(source) ?? []);
  if (definition !== undefined)
    entity.material = { definition, origin: source === entity ? "OWN" : source === type ? "TYPE" : "DECLARER" };
  entity.classifications = withInherited(stated.classifications.get(entity), type && stated.classifications.get(type));
  entity.documents = withInherited(stated.documents.get(entity), type && stated.documents.get(type));
}
