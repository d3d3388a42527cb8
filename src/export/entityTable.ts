import { allReady, batchesOf, type EntityKey, InputError, isPresent, quoted } from "../base/index.js";
import { dimensionsAmong, propertyCellsIn, type Reader, viewOfProject } from "../building/index.js";
import type { EntityFilter, ValuePath } from "../search/index.js";
import { noticeUnknownProperty, parseValuePaths, select, selectionOf } from "../search/index.js";
import { describeDimension, dimensionOf, parseUnit } from "../standard/index.js";
import type { Project } from "../store/index.js";
import { cellReader } from "./cellOf.js";
import { entityBatches } from "./entityBatches.js";
import type { Cell, Table } from "./table.js";

const DEFAULT_COLUMNS = {
  Element: [
    "id,GlobalId,Name,Tag,class,predefined_type,type.Name,building.Name,storey.Name,space.Name,system.Name",
    "asset.maintainable,asset.manufacturer,asset.modelNumber,asset.serialNumber,asset.assetIdentifier,asset.barCode",
    "asset.installedOn,asset.warrantyStartsOn,asset.warrantyEndsOn,asset.expectedLifeYears",
  ].join(),
  Location: "id,GlobalId,Name,LongName,class,predefined_type,parent.Name,building.Name,storey.Name,group.Name",
};

const MAX_COLUMNS = 500;
const CELLS_AT_ONCE = 1000;

/** Throws for a column that cannot be filled. */
export async function checkedColumns(reader: Reader, project: Project, columns: string): Promise<ValuePath[]> {
  const paths = parseValuePaths(columns);
  if (paths.length > MAX_COLUMNS) throw new InputError(`An export may have ${MAX_COLUMNS} columns.`);
  for (const { leaf, unit, text } of paths) {
    if (leaf.is !== "property") continue;
    await noticeUnknownProperty(reader, [viewOfProject(reader, project)], leaf);
    if (unit === undefined) continue;
    const columns = await Promise.all(
      project.revisions.map((revision) => propertyCellsIn(reader, revision, leaf.set, leaf.name)),
    );
    const dimensions = dimensionsAmong(columns.flat(), dimensionOf(parseUnit(unit))).filter(isPresent);
    if (!dimensions.includes(dimensionOf(parseUnit(unit))) && dimensions[0] !== undefined) {
      throw new InputError(
        `The unit of the column ${quoted(text)} does not fit its values, which have: ${describeDimension(dimensions[0])}.`,
      );
    }
  }
  return paths;
}

export async function* rowsOfEntities(
  reader: Reader,
  keys: readonly EntityKey[],
  paths: ValuePath[],
): AsyncGenerator<Cell[][]> {
  const readers = paths.map((path) => cellReader(reader, path));
  const rowsAtOnce = Math.ceil(CELLS_AT_ONCE / paths.length);
  for await (const entities of entityBatches(reader, keys)) {
    // Each group waits for its turn, and what they read from the store still goes in one batch.
    const groups = [...batchesOf(entities, rowsAtOnce)].map(async (group) => {
      await reader.budget.turn();
      return allReady(group.map((entity) => allReady(readers.map((read) => read(entity)))));
    });
    yield* await Promise.all(groups);
  }
}

/** Every mistake is found before the first row. */
export async function entityTable(
  reader: Reader,
  project: Project,
  kind: "Element" | "Location",
  filter: EntityFilter,
  columns?: string,
): Promise<Table> {
  const paths = await checkedColumns(reader, project, columns ?? DEFAULT_COLUMNS[kind]);
  const keys = await select(reader, selectionOf(reader, filter), { kind }, project.revisions);
  return { name: `${kind}s`, header: paths.map(({ text }) => text), rows: rowsOfEntities(reader, keys, paths) };
}
