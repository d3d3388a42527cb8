import { foldCase, groupBy, type InputError } from "../../base/index.js";
import { type ProjectView, propertiesNamed } from "../../building/index.js";
import { BASELINE_HEADING } from "../../export/index.js";
import { ASSET_FIELDS, EDITABLE_TEXTS, isAssetField, LABEL_FIELDS, sourceFieldNamed } from "../../model/index.js";
import type { SheetRow, SheetValue } from "../../read/index.js";
import { type EditPath, editablePart, onePath, type ValuePath } from "../../search/index.js";
import { parseUnit } from "../../standard/index.js";
import { mistakeOf } from "../edits/index.js";

/** What a column is for. A `key` names its row's entity, and is not edited. */
export type Heading =
  | { is: "key"; by: "id" | "GlobalId" | "label" }
  | { is: "value"; path: ValuePath; edits?: EditPath }
  | { is: "baseline" | "blank" }
  | { is: "unknown"; error: InputError };

const plain = (text: string) => text.toLowerCase().replace(/[\s_-]/g, "");

const KEYS: Record<string, Heading> = {
  id: { is: "key", by: "id" },
  globalid: { is: "key", by: "GlobalId" },
  guid: { is: "key", by: "GlobalId" },
  ifcguid: { is: "key", by: "GlobalId" },
  label: { is: "key", by: "label" },
};

/** Paths as people type them: in any letter case, with spaces, and an asset's fields without `asset.`. */
const PATHS = new Map([
  ...[...Object.keys(EDITABLE_TEXTS), "class", "predefined_type", "off", "space", "space.Name", "model"].map(
    (path) => [plain(path), path] as const,
  ),
  ...ASSET_FIELDS.flatMap((field) => [field, `asset.${field}`].map((name) => [plain(name), `asset.${field}`] as const)),
  ["room", "space"],
  ["roomnumber", "space"],
]);

function pathNamed(text: string): string {
  const field = text.includes(".") && !text.endsWith(".") ? undefined : sourceFieldNamed(text);
  return (
    PATHS.get(plain(text)) ??
    (field && isAssetField(field) ? `asset.${field}` : text.replace(/\s*\[([^\]]+)\]$/, "|$1"))
  );
}

function headingOf(cell: SheetValue): Heading {
  const text = String(cell).replace(/\s+/g, " ");
  if (!text || text === BASELINE_HEADING) return { is: text ? "baseline" : "blank" };
  if (Object.hasOwn(KEYS, plain(text))) return KEYS[plain(text)] as Heading;
  try {
    const path = onePath(pathNamed(text));
    if (path.unit !== undefined) parseUnit(path.unit);
    return { is: "value", path, edits: editablePart(path) };
  } catch (error) {
    return { is: "unknown", error: mistakeOf(error) };
  }
}

const isLabel = (heading: Heading) =>
  heading.is === "value" && LABEL_FIELDS.some((field) => heading.path.text === `asset.${field}`);

/** Undefined unless a row names what the rows below it are about. With no other key, its first label is that. */
export function headingsIn({ cells }: SheetRow): Heading[] | undefined {
  const headings = cells.map(headingOf);
  if (headings.filter(({ is }) => is !== "blank").length < 2) return undefined;
  if (headings.some(({ is }) => is === "key")) return headings;
  const first = headings.findIndex(isLabel);
  return first < 0 ? undefined : headings.with(first, { is: "key", by: "label" });
}

/** A heading in other capitals than a property that the project has means that one, and not a new one beside it. */
export async function withKnownNames({ reader, revisions }: ProjectView, headings: Heading[]): Promise<Heading[]> {
  const definitions = await Promise.all(revisions.map((revision) => propertiesNamed(reader, revision, null, null)));
  const byPath = groupBy(definitions.flat(), ({ set, name }) => foldCase(`${set}.${name}`));
  return headings.map((heading) => {
    if (heading.is !== "value" || heading.edits?.is !== "property") return heading;
    const { set, name } = heading.edits;
    const alike = byPath.get(foldCase(`${set}.${name}`)) ?? [];
    if (!alike[0] || alike.some((known) => known.set === set && known.name === name)) return heading;
    const leaf = { is: "property", set: alike[0].set, name: alike[0].name } as const;
    return { is: "value", path: { ...heading.path, leaf }, edits: leaf };
  });
}
