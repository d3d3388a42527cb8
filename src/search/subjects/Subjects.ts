import { type EntityKey, InputError, quoted, unique } from "../../base/index.js";
import type { Reader } from "../../building/index.js";
import { foldLabel } from "../../model/index.js";
import { subjectOf } from "../../series/index.js";
import type { Entity, Project, Revision } from "../../store/index.js";
import { type SubjectField, type SubjectName, subjectNamesIn } from "./subjectNames.js";

export interface SubjectChoice {
  /** Its name, or its whole id. */
  model?: string;
  by?: SubjectField;
}

/** The entities of some projects, by the texts that people know them by. */
export class Subjects {
  constructor(
    private readonly reader: Reader,
    private readonly indexes: Map<Revision, Map<string, SubjectName[]>>,
    private readonly by: SubjectField | undefined,
  ) {}

  /** As `foldLabel` has them. */
  get texts(): Set<string> {
    return new Set([...this.indexes.values()].flatMap((index) => [...index.keys()]));
  }

  /** A label counts where no id, tag or name fits, and letter case only where it tells two apart. */
  async keysFor(text: string): Promise<EntityKey[]> {
    const { reader, by } = this;
    const entity = text.includes("/") && (by ?? "id") === "id" ? await reader.entityById(text) : null;
    if (entity && [...this.indexes.keys()].some(({ modelId }) => modelId === reader.revisionOf(entity.key).modelId))
      return [entity.key];
    const found = [...this.indexes.values()]
      .flatMap((index) => index.get(foldLabel(text)) ?? [])
      .filter(({ field }) => field === (by ?? field));
    const own = found.filter(({ field }) => field !== "label");
    const best = [own.filter((name) => name.text === text), own, found].find(({ length }) => length) ?? [];
    return unique(best.map(({ key }) => key));
  }

  /** Throws unless the text names just one. */
  async theOne(text: string): Promise<Entity> {
    const { reader } = this;
    const keys = await this.keysFor(text);
    const entities = await Promise.all(keys.slice(0, 3).map((key) => reader.loadEntity(key)));
    const [first] = entities;
    if (!first) throw new InputError(`${quoted(text)} names nothing by id, GlobalId, tag, name or label.`, "NOT_FOUND");
    if (keys.length === 1) return subjectOf(reader, first);
    const ids = entities.map((entity) => reader.idOf(entity)).join(", ");
    throw new InputError(`${quoted(text)} could be any of ${keys.length} (${ids}). Use the id.`, "AMBIGUOUS");
  }

  /** Its name if that tells it from all others, else its id. */
  async shortestTextOf(key: EntityKey): Promise<string> {
    const entity = await this.reader.loadEntity(key);
    return entity.name && (await this.keysFor(entity.name)).length === 1 ? entity.name : this.reader.idOf(entity);
  }
}

export async function subjectsIn(
  reader: Reader,
  projects: readonly Project[],
  { model, by }: SubjectChoice = {},
): Promise<Subjects> {
  const revisions = projects
    .flatMap((project) => project.revisions)
    .filter(({ modelId }) => !model || modelId === model || modelId.endsWith(`/${model}`));
  if (model && !revisions.length) throw new InputError(`There is no model ${quoted(model)}.`, "NOT_FOUND");
  const indexes = await Promise.all(
    revisions.map(async (revision) => [revision, await subjectNamesIn(reader, revision)] as const),
  );
  return new Subjects(reader, new Map(indexes), by);
}
