import { canonicalText, type Json, mistakeIn, unique } from "../../base/index.js";
import type { HeldValue, Reader } from "../../building/index.js";
import {
  editsOn,
  incoming,
  meanTheSame,
  shownValueOf,
  usualTypeOf,
  valueInVersion,
  valueOfCorrection,
} from "../../building/index.js";
import { type Correction, type Edit, type EditTarget, pathOfTarget, type Scalar } from "../../model/index.js";
import { targetOn } from "../../search/index.js";
import { converter, parseUnit } from "../../standard/index.js";
import type { Entity } from "../../store/index.js";
import { checkedField, formOfField } from "./checkField.js";
import { checkedProperty, formOfProperty, type PropertySlot } from "./checkProperty.js";
import { type EditRequest, shownInMessage } from "./editRequests.js";

/** What one request comes to. */
export interface DraftedEdit {
  entity: Entity;
  target: EditTarget;
  before: Json;
  /** Left out for a reset, and where the value is shown already. */
  correction?: Correction;
  /** Those in force that it ends. */
  replaces: readonly Edit[];
  /** The one in force that says the same. */
  repeats?: Edit;
}

async function slotOf(
  reader: Reader,
  entity: Entity,
  target: PropertySlot["target"],
  before: HeldValue,
  stated: HeldValue,
): Promise<PropertySlot> {
  const revision = reader.revisionOf(entity.key);
  const { version } = revision;
  const [sets, { units }] = await Promise.all([reader.setsOf(entity), reader.fileData(revision, "handover")]);
  const { dataType: usualType } = await usualTypeOf(reader, revision, target.set, target.name);
  const quantities = sets.find(({ name }) => name === target.set)?.quantities ?? target.set.startsWith("Qto_");
  return { target, version, before: before.fact, stated: stated.fact, quantities, usualType, units };
}

async function checkExpected(
  reader: Reader,
  target: EditTarget,
  shown: HeldValue,
  expected: Json,
  unit: string | undefined,
): Promise<void> {
  const alone = (value: Json) => (Array.isArray(value) && value.length === 1 ? (value[0] as Json) : value);
  const converts = typeof expected === "number" && unit !== undefined && shown.fact?.unit;
  const value = converts ? converter(parseUnit(unit), shown.fact?.unit)(expected) : expected;
  const [now, meant] = [shown.value, value].map((each) => ({ value: each, meaning: canonicalText(alone(each)) }));
  if (await meanTheSame(reader, target, now as HeldValue, meant as HeldValue)) return;
  throw mistakeIn(
    "expected",
    `${pathOfTarget(target)} is now ${shownInMessage(shown.value)}, and not ${shownInMessage(expected)}.`,
    "STALE",
  );
}

/** Exporters often leave a type bare, and state its maker on each occurrence. */
async function echoOf(reader: Reader, type: Entity, target: EditTarget): Promise<Scalar | undefined> {
  if (target.is !== "asset" || type.asset?.[target.field] !== undefined) return undefined;
  const occurrences = await Promise.all(
    (await incoming(reader, type.key, "type")).map((key) => reader.statedEntity(key)),
  );
  const values = unique(occurrences.flatMap(({ asset }) => asset?.[target.field] ?? []));
  return values.length === 1 ? values[0] : undefined;
}

/** Throws the request's mistake. `newClass` is the class that the same batch gives the entity. */
export async function draftEdit(reader: Reader, request: EditRequest, newClass?: string): Promise<DraftedEdit> {
  const [stated, entity] = await Promise.all([reader.statedEntity(request.key), reader.loadEntity(request.key)]);
  const target = await targetOn(reader, entity, request.path);
  const path = pathOfTarget(target);
  const shown = await shownValueOf(reader, entity, target);
  const replaces = (await editsOn(reader, request.key)).filter((edit) => edit.path === path);
  const draft = { entity, target, before: shown.value, replaces };

  const inFile = await valueInVersion(reader, stated, target);
  const slot = target.is === "property" ? await slotOf(reader, entity, target, shown, inFile) : undefined;
  const given =
    target.is === "property"
      ? request.read(...formOfProperty(slot as PropertySlot))
      : request.read(formOfField(target), false);
  if (request.expected !== undefined) await checkExpected(reader, target, shown, request.expected, given.unit);
  if (request.reset) return draft;
  const said =
    target.is === "property"
      ? checkedProperty(slot as PropertySlot, given, request.dataType)
      : { value: await checkedField(reader, newClass ? { ...entity, ifcClass: newClass } : entity, target, given) };

  if (await meanTheSame(reader, target, shown, valueOfCorrection({ target, ...said }))) {
    // Saying it again settles a conflict, and makes an inferred room a person's word.
    const settles = replaces.some((edit) => edit.state === "CONFLICT");
    const confirms = target.is === "space" && !replaces.length && inFile.value === null && said.value !== null;
    if (!settles && !confirms) return { ...draft, replaces: [], repeats: replaces.at(-1) };
  }
  const ofType = entity.kind === "ElementType" ? { echo: await echoOf(reader, stated, target) } : undefined;
  return {
    ...draft,
    correction: { entityId: reader.lastingIdOf(entity), target, ...said, ofType, base: inFile.meaning },
  };
}
