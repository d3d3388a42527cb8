import { compareText } from "../../base/index.js";
import { renamesOf } from "../../identity/index.js";
import type { FileEntity, FileModel } from "../../model/index.js";
import type { NumberedModel } from "../../store/index.js";

/** Puts a model's entities in the order of their lasting ids, given one for each. */
export function numberModel(model: FileModel, assigned: readonly string[]): NumberedModel {
  const renames = renamesOf(model.entities, assigned);
  const idOf = (entity: FileEntity) => assigned[entity.ordinal] as string;
  const entities = model.entities.toSorted((a, b) => compareText(idOf(a), idOf(b)));
  const ids = entities.map(idOf);
  for (const [ordinal, entity] of entities.entries()) entity.ordinal = ordinal;
  model.openPorts.sort((a, b) => a.port.ordinal - b.port.ordinal);
  return { ...model, entities, ids, renames };
}
