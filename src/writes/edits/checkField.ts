import { type Json, mistakeIn, once, type PromiseOrValue, quoted, unique } from "../../base/index.js";
import { isShown, type Reader } from "../../building/index.js";
import { projectOf } from "../../identity/index.js";
import type { AssetField, EditTarget } from "../../model/index.js";
import { ASSET_KINDS, kindsOfLineage, labelOf, pathOfTarget, periodOf, yearsIn } from "../../model/index.js";
import { classInAnyVersion, classNamed, type IfcClass, knownClassName, SCHEMA_VERSIONS } from "../../standard/index.js";
import type { Entity } from "../../store/index.js";
import type { Given, ValueForm } from "./editRequests.js";
import {
  checkedDay,
  checkedNumber,
  checkedText,
  checkedTruth,
  LONGEST_LABEL,
  LONGEST_TEXT,
  wrongValue,
} from "./editRequests.js";

type FieldTarget = Exclude<EditTarget, { is: "property" }>;

const LONGEST_LIFE = 1000;

const wrongPath = (entity: Entity, what: string) =>
  mistakeIn("path", `${labelOf(entity)} has no ${what}.`, "WRONG_KIND");

export function formOfField(target: FieldTarget): ValueForm {
  if (target.is === "off") return "boolean";
  const kind = target.is === "asset" ? ASSET_KINDS[target.field] : "text";
  return kind === "years" ? "number" : kind;
}

function checkedAssetValue(entity: Entity, field: AssetField, { value, unit }: Given): Json {
  if (!entity.asset) throw wrongPath(entity, "asset record; only elements and their types do");
  if (field === "maintainable" && (entity.kind !== "Element" || entity.template))
    throw wrongPath(entity, "say in what is maintainable; only an installed element does");
  const what = `asset.${field}`;
  const kind = ASSET_KINDS[field];
  if (value === null || kind === "text") return checkedText(value, what);
  if (kind !== "years") return kind === "day" ? checkedDay(value, what) : checkedTruth(value, what);
  const period = periodOf({ name: field, kind: "SINGLE", value: checkedNumber(value, what) }, unit);
  if (!period || yearsIn(period) > LONGEST_LIFE)
    throw wrongValue(`${what} is a time of up to ${LONGEST_LIFE} years; got ${value} ${unit ?? "years"}.`);
  return yearsIn(period);
}

function checkedClass(entity: Entity, value: Json): string {
  const written = checkedText(value, "A class");
  if (written === null) throw wrongValue("A class cannot be emptied. Use `reset` to go back to the file's.");
  const { name, lineage, abstract } = classInAnyVersion(knownClassName(written)) as IfcClass;
  const { kind, locationKind } = kindsOfLineage(lineage);
  if (abstract && name !== entity.ifcClass) throw wrongValue(`${name} only groups other classes. Name one of those.`);
  if (
    kind !== entity.kind ||
    locationKind !== entity.locationKind ||
    (kind === "OtherEntity" && name !== entity.ifcClass)
  )
    throw wrongValue(`${labelOf(entity)} cannot become an ${name}, which is another kind of thing.`, "WRONG_KIND");
  return name;
}

/** Of any version, since IFC2X3 keeps them on the type and knows fewer. */
const predefinedTypesOf = once((ifcClass: string) =>
  unique(
    SCHEMA_VERSIONS.flatMap((version) =>
      [ifcClass, `${ifcClass}Type`].flatMap((name) => classNamed(name, version)?.predefinedTypes ?? []),
    ),
  ).filter((name) => name !== "USERDEFINED"),
);

/** A word in capitals is meant as one of the standard's. Any other text is the user's own kind. */
function checkedPredefinedType(ifcClass: string, value: Json): string | null {
  const written = checkedText(value, "A predefined type")?.trim();
  if (!written || written.toUpperCase() === "NOTDEFINED") return null;
  const known = predefinedTypesOf(ifcClass);
  if (known.includes(written.toUpperCase())) return written.toUpperCase();
  if (!/^[A-Z_]+$/.test(written)) return written;
  const listed = known.length ? `has: ${known.join(", ")}` : "has none";
  throw wrongValue(
    `${quoted(written)} is no predefined type of ${ifcClass}, which ${listed}. For a kind of your own, use small letters.`,
  );
}

async function checkedRoom(reader: Reader, entity: Entity, value: Json): Promise<string | null> {
  if (entity.kind !== "Element" || entity.template) throw wrongPath(entity, "room; only an installed element does");
  const id = checkedText(value, "A room's id", LONGEST_TEXT);
  if (id === null) return null;
  const room = await reader.entityById(id);
  if (!room || !isShown(reader.revisionOf(room.key)))
    throw wrongValue(`No room has the id ${quoted(id)}.`, "NOT_FOUND");
  if (room.locationKind !== "SPACE") throw wrongValue(`${labelOf(room)} is no room.`, "WRONG_KIND");
  if (projectOf(id) !== projectOf(reader.lastingIdOf(entity)))
    throw wrongValue("The room is in another project.", "DIFFERENT_PROJECTS");
  return reader.lastingIdOf(room);
}

/** The value as it is stored. `entity` has the class that it will have once the batch is applied. */
export function checkedField(reader: Reader, entity: Entity, target: FieldTarget, given: Given): PromiseOrValue<Json> {
  if (given.unit !== undefined && formOfField(target) !== "number")
    throw mistakeIn("unit", `${pathOfTarget(target)} takes no unit.`, "WRONG_UNIT");
  switch (target.is) {
    case "asset":
      return checkedAssetValue(entity, target.field, given);
    case "class":
      return checkedClass(entity, given.value);
    case "predefined_type":
      return checkedPredefinedType(entity.ifcClass, given.value);
    case "off":
      if (entity.kind !== "Element" || entity.template)
        throw wrongPath(entity, "state; only an installed element does");
      return checkedTruth(given.value, "off");
    case "space":
      return checkedRoom(reader, entity, given.value);
    case "text": {
      const written =
        classNamed(entity.writtenClass, reader.revisionOf(entity.key).version) ??
        classInAnyVersion(entity.writtenClass);
      if (!written?.positions.has(target.attribute)) throw wrongPath(entity, target.attribute);
      const longest = target.attribute === "Description" ? LONGEST_TEXT : LONGEST_LABEL;
      return checkedText(given.value, target.attribute, longest);
    }
  }
}
