import { compareNaturally, type EntityKey, forEachPaced, sortedPaced } from "../base/index.js";
import { fieldValues, type Reader } from "../building/index.js";
import { ASSET_KINDS } from "../model/index.js";
import { type EntityFilter, editablePart, select, selectionOf, type ValuePath } from "../search/index.js";
import type { Project } from "../store/index.js";
import { BASELINE_HEADING, baselineMarkOf } from "./baseline.js";
import { checkedColumns, rowsOfEntities } from "./entityTable.js";
import type { Cell, ColumnLook, Table } from "./table.js";

const COLUMNS = [
  "Name,building.Name,storey.Name,space.Name,space.LongName,class,type.Name,system.Name",
  "asset.tagNumber,asset.assetIdentifier,asset.barCode,asset.serialNumber,asset.manufacturer,asset.modelNumber",
  "asset.installedOn,asset.warrantyStartsOn,asset.warrantyEndsOn,asset.warrantyGuarantor,asset.expectedLifeYears",
];
const WALKING_ORDER = ["BUILDING", "STOREY", "SPACE", "NAME"] as const;

const HELP = [
  ["Fill in", "The white columns. The grey ones are for finding your way, and changes to them are not read."],
  ["An empty cell", "Changes nothing."],
  ["(empty)", "Type this to take a value away."],
  ["(reset)", "Type this to drop an edit, so that the model's own value shows again."],
  ["space.Name", "The room's number. Type another to move the asset there."],
  ["More columns", "Head one Set.Property, with a unit if it needs one: Pset_FanTypeCommon.NominalPowerRate|kW."],
  ["Rows", "Sort, filter and delete them freely. Deleting a row does not delete its asset."],
  [
    "Send it back",
    "plenum edit FILE --project PROJECT --dry-run shows each change. Without --dry-run it applies them.",
  ],
];

function lookOf(path: ValuePath): ColumnLook {
  const { leaf } = path;
  const kind = leaf.is === "asset" ? ASSET_KINDS[leaf.field] : leaf.is === "property" && path.unit ? "number" : "text";
  return { format: kind === "text" || kind === "day" ? kind : "general", isReadOnly: !editablePart(path) };
}

/** Room by room, as someone who fills it in would go. What has no room comes last. */
async function inWalkingOrder(reader: Reader, project: Project, keys: readonly EntityKey[]): Promise<EntityKey[]> {
  const columns = await Promise.all(WALKING_ORDER.map((field) => fieldValues(reader, project.revisions, field)));
  const textsOf = (key: EntityKey) =>
    columns.map(({ valueAt, textOf }) => [valueAt(key) ?? []].flat().map(textOf)[0] ?? null);
  const compare = (a: string | null, b: string | null) =>
    a === b ? 0 : a === null ? 1 : b === null ? -1 : compareNaturally(a, b);
  const rows: { key: EntityKey; texts: (string | null)[] }[] = [];
  await forEachPaced(reader.budget, keys, (key) => rows.push({ key, texts: textsOf(key) }));
  const sorted = await sortedPaced(reader.budget, rows, (a, b) =>
    a.texts.reduce((order, text, index) => order || compare(text, b.texts[index] ?? null), 0),
  );
  return sorted.map(({ key }) => key);
}

/** The maintainable elements, each once, as a sheet to fill in. `columns` are added to its own. */
export async function registerSheets(
  reader: Reader,
  project: Project,
  filter: EntityFilter,
  columns?: string,
): Promise<Table[]> {
  const paths = await checkedColumns(reader, project, [...COLUMNS, columns ?? [], "id,GlobalId"].flat().join());
  const selection = selectionOf(reader, { and: [filter], asset: { maintainable: true }, distinct: true });
  const keys = await inWalkingOrder(
    reader,
    project,
    await select(reader, selection, { kind: "Element" }, project.revisions),
  );
  const looks = paths.map(lookOf);
  const baselineOf = (cells: Cell[]) =>
    paths
      .flatMap(({ text }, index) => (looks[index]?.isReadOnly ? [] : baselineMarkOf(text, cells[index] ?? null)))
      .join(" ");
  async function* rows() {
    for await (const batch of rowsOfEntities(reader, keys, paths))
      yield batch.map((cells) => [...cells, baselineOf(cells)]);
  }
  return [
    {
      name: "Register",
      header: [...paths.map(({ text }) => text), BASELINE_HEADING],
      looks: [...looks, { format: "text", isReadOnly: true, isHidden: true }],
      rows: rows(),
    },
    { name: "About", header: ["Asset register", project.id], rows: [HELP] },
  ];
}
