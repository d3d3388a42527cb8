import { compareText, type RevisionKey } from "../../base/index.js";
import { assignLastingIds, markOf, namesInFile, type Predecessor, type Renames } from "../../identity/index.js";
import type { FileModel } from "../../model/index.js";
import { type Database, type NumberedModel, readBlobs } from "../../store/index.js";

export async function readPredecessor(database: Database, revision: RevisionKey): Promise<Predecessor> {
  const blobs = await readBlobs(
    database,
    revision,
    "id",
    "renames",
    "classes",
    "class",
    "tag",
    "name",
    "parent",
    "container",
    "mark",
  );
  const identities = blobs.id.map((_, i) => ({
    ifcClass: blobs.classes[blobs.class[i] as number]?.ifcClass ?? "",
    tag: blobs.tag[i],
    name: blobs.name[i],
    mark: blobs.mark[i] as number,
    home: ((blobs.parent[i] as number) >= 0 ? blobs.parent[i] : blobs.container[i]) as number,
  }));
  return { ids: blobs.id, identities, renames: blobs.renames };
}

/** Gives each entity its lasting id, and puts them in that order. `table` comes back with this revision's renames in it. */
export function numberModel(
  model: FileModel,
  known: Renames,
  previous?: Predecessor,
): { numbered: NumberedModel; table: Renames } {
  const names = namesInFile(model.entities.map(({ globalId }) => globalId));
  const identities = (previous ? model.entities : []).map((entity) => ({
    ifcClass: entity.ifcClass,
    tag: entity.tag,
    name: entity.name,
    home: (entity.parent ?? entity.container)?.ordinal ?? -1,
    mark: markOf(entity),
  }));
  const assigned = assignLastingIds(names, identities, known, previous);
  const table = new Map(Object.entries(known));
  const renames = new Map<string, string>();
  names.forEach((name, i) => {
    const id = assigned[i] as string;
    if (id === name) table.delete(name);
    else for (const into of [table, renames]) into.set(name, id);
  });
  const entities = model.entities.toSorted((a, b) =>
    compareText(assigned[a.ordinal] as string, assigned[b.ordinal] as string),
  );
  const ids = entities.map((entity, ordinal) => {
    const id = assigned[entity.ordinal] as string;
    entity.ordinal = ordinal;
    return id;
  });
  model.openPorts.sort((a, b) => a.port.ordinal - b.port.ordinal);
  return {
    numbered: { ...model, entities, ids, renames: Object.fromEntries(renames) },
    table: Object.fromEntries(table),
  };
}
