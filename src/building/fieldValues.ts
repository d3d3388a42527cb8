import type { EntityKey, RevisionKey } from "../base/index.js";
import { entityKeyOf, once, ordinalOf, revisionKeyOf, unique } from "../base/index.js";
import { materialsIn } from "../model/index.js";
import type { Revision } from "../store/index.js";
import { acrossRevisions, type ByKey } from "./byKey.js";
import { locationNamesIn, textsIn } from "./entityColumns.js";
import { viewOf } from "./ProjectView.js";
import type { Reader } from "./Reader.js";
import type { ColumnName } from "./record/index.js";

const TEXT_COLUMNS = {
  NAME: "name",
  TAG: "tag",
  PREDEFINED_TYPE: "predefinedType",
  MANUFACTURER: "manufacturer",
  INSTALLED_ON: "installedOn",
  WARRANTY_ENDS_ON: "warrantyEndsOn",
} as const;
const PLACE_FIELDS = { BUILDING: "building", STOREY: "storey", SPACE: "space" } as const;

export type ListField =
  | keyof typeof TEXT_COLUMNS
  | keyof typeof PLACE_FIELDS
  | "MODEL"
  | "IFC_CLASS"
  | "TYPE"
  | "SYSTEM"
  | "MATERIAL"
  | "CLASSIFICATION";

/** A text, or the key of the type, place or system that the value stands for. */
export type FieldValue = string | EntityKey;

export interface FieldValues {
  /** Null for none, a list for several. */
  valueAt: ByKey<FieldValue | FieldValue[] | null>;
  textOf(value: FieldValue): string | null;
}

/** One field of every entity, for sorting and grouping. A place that several models hold is one value. */
export async function fieldValues(
  reader: Reader,
  revisions: readonly Revision[],
  field: ListField,
): Promise<FieldValues> {
  const nameFinders = new Map<RevisionKey, ByKey<string | null | undefined>>();
  const valueAt = await acrossRevisions<FieldValue | FieldValue[] | null>(revisions, async (revision) => {
    const columnOf = <Name extends ColumnName>(name: Name) => reader.columns.get(revision, name);
    async function useOwnNames(): Promise<void> {
      const names = await textsIn(reader, revision, "name");
      nameFinders.set(revision.key, (key) => names[ordinalOf(key)]);
    }
    switch (field) {
      case "MODEL":
        return () => revision.modelId;
      case "IFC_CLASS": {
        const classes = await columnOf("class");
        return (ordinal) => classes[ordinal]?.ifcClass ?? null;
      }
      case "BUILDING":
      case "STOREY":
      case "SPACE": {
        const view = viewOf(reader, revision);
        if (field === "SPACE") view.noticeIfUnsettled();
        const [whereabouts, nameOf] = await Promise.all([view.whereabouts(), locationNamesIn(reader, view.revisions)]);
        for (const { key } of view.revisions) nameFinders.set(key, nameOf);
        return whereabouts.placesIn(revision.key, PLACE_FIELDS[field]);
      }
      case "TYPE": {
        const [column] = await Promise.all([columnOf("type"), useOwnNames()]);
        return viaTargets(column, (target) => entityKeyOf(revision.key, target));
      }
      case "SYSTEM": {
        const [groups, classes] = await Promise.all([columnOf("groups"), columnOf("class"), useOwnNames()]);
        const system = once((target: number) =>
          classes[target]?.kind === "System" ? [entityKeyOf(revision.key, target)] : [],
        );
        return (ordinal) => groups[ordinal]?.flatMap(system) ?? null;
      }
      case "MATERIAL": {
        const [column, library] = await Promise.all([columnOf("material"), reader.fileData(revision, "library")]);
        return viaTargets(column, (definition) =>
          unique(materialsIn(library, definition).flatMap(({ name }) => name ?? [])),
        );
      }
      case "CLASSIFICATION": {
        const column = await columnOf("classification");
        return (ordinal) => (column[ordinal] ? unique(column[ordinal]) : null);
      }
      default: {
        const column = await textsIn(reader, revision, TEXT_COLUMNS[field]);
        return (ordinal) => column[ordinal] ?? null;
      }
    }
  });
  const nameAt = (key: EntityKey) => nameFinders.get(revisionKeyOf(key))?.(key) ?? null;
  return { valueAt, textOf: (value) => (typeof value === "string" ? value : nameAt(value)) };
}

function viaTargets<Value>(column: number[], valueFor: (target: number) => Value): (ordinal: number) => Value | null {
  const known = once(valueFor);
  return (ordinal) => {
    const target = column[ordinal] as number;
    return target < 0 ? null : known(target);
  };
}
