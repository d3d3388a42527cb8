import { type EntityKey, entityKeyOf, once, unique } from "../base/index.js";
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
  const names = new Map<EntityKey, string | null>();
  const valueAt = await acrossRevisions<FieldValue | FieldValue[] | null>(revisions, async (revision) => {
    const columnOf = <Name extends ColumnName>(name: Name) => reader.columns.get(revision, name);
    const named = (key: EntityKey, name: string | null | undefined) => {
      names.set(key, name ?? null);
      return key;
    };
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
        const { places } = whereabouts;
        const placeOf = once((location: EntityKey) =>
          named(places.placeOf(location), nameOf(places.placeOf(location))),
        );
        return (ordinal) => {
          const location = whereabouts.locate(entityKeyOf(revision.key, ordinal), PLACE_FIELDS[field]);
          return location === undefined ? null : placeOf(location);
        };
      }
      case "TYPE": {
        const [column, name] = await Promise.all([columnOf("type"), textsIn(reader, revision, "name")]);
        return viaTargets(column, (target) => named(entityKeyOf(revision.key, target), name[target]));
      }
      case "SYSTEM": {
        const [groups, name, classes] = await Promise.all([
          columnOf("groups"),
          textsIn(reader, revision, "name"),
          columnOf("class"),
        ]);
        const system = once((target: number) =>
          classes[target]?.kind === "System" ? [named(entityKeyOf(revision.key, target), name[target])] : [],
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
  return { valueAt, textOf: (value) => (typeof value === "string" ? value : (names.get(value) ?? null)) };
}

function viaTargets<Value>(column: number[], valueFor: (target: number) => Value): (ordinal: number) => Value | null {
  const known = once(valueFor);
  return (ordinal) => {
    const target = column[ordinal] as number;
    return target < 0 ? null : known(target);
  };
}
