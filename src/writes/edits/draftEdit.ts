import { canonicalText, InputError, type Json, ordinalOf, unique } from "../../base/index.js";
import {
  definitionsNamed,
  type Edit,
  type HeldValue,
  incoming,
  meanTheSame,
  type ProjectEdits,
  type Reader,
  shownValueOf,
  stateAt,
  statedValueOf,
  valueOfCorrection,
} from "../../building/index.js";
import { type Correction, type EditTarget, pathOfTarget, type Scalar } from "../../model/index.js";
import { targetOn } from "../../search/index.js";
import { converter, parseUnit } from "../../standard/index.js";
import type { Entity } from "../../store/index.js";
import { checkedField, formOfField } from "./checkField.js";
import { checkedProperty, formOfProperty, type PropertySlot } from "./checkProperty.js";
import { shownInMessage, type Wish } from "./wishes.js";

/** What one wish comes to. */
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
  const [sets, { units }, usual] = await Promise.all([
    reader.setsOf(entity),
    reader.blob(revision, "handover"),
    reader.once(`usual ${revision.key} ${pathOfTarget(target)}`, async () =>
      (await definitionsNamed(reader, [revision], target.set, target.name))
        .filter(({ dataType }) => dataType)
        .sort((a, b) => b.uses - a.uses),
    ),
  ]);
  const quantities = sets.find(({ name }) => name === target.set)?.quantities ?? target.set.startsWith("Qto_");
  return {
    target,
    version,
    before: before.fact,
    stated: stated.fact,
    quantities,
    usualType: usual[0]?.dataType,
    units,
  };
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
  throw new InputError(
    `${pathOfTarget(target)} is now ${shownInMessage(shown.value)}, and not ${shownInMessage(expected)}.`,
    "STALE",
    ["expected"],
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

/** Throws the wish's mistake. `newClass` is the class that the same batch gives the entity. */
export async function draftEdit(
  reader: Reader,
  edits: ProjectEdits,
  wish: Wish,
  newClass?: string,
): Promise<DraftedEdit> {
  const stated = await reader.statedEntity(wish.key);
  const entity = await reader.shownEntity(wish.key);
  const target = await targetOn(reader, entity, wish.path);
  const path = pathOfTarget(target);
  const shown = await shownValueOf(reader, entity, target);
  const replaces = (await edits.on(stated)).filter((edit) => edit.path === path);
  const draft = { entity, target, before: shown.value, replaces };

  const inFile = await statedValueOf(reader, stated, target);
  const slot = target.is === "property" ? await slotOf(reader, entity, target, shown, inFile) : undefined;
  const given =
    target.is === "property"
      ? wish.read(...formOfProperty(slot as PropertySlot))
      : wish.read(formOfField(target), false);
  if (wish.expected !== undefined) await checkExpected(reader, target, shown, wish.expected, given.unit);
  if (wish.reset) return draft;
  const said =
    target.is === "property"
      ? checkedProperty(slot as PropertySlot, given, wish.dataType)
      : { value: await checkedField(reader, newClass ? { ...entity, ifcClass: newClass } : entity, target, given) };

  if (await meanTheSame(reader, target, shown, valueOfCorrection({ target, ...said }))) {
    // Saying it again settles a conflict, and makes an inferred room a person's word.
    const settles = replaces.some((edit) => stateAt(edit, edits.version) === "CONFLICT");
    const confirms = target.is === "space" && !replaces.length && inFile.value === null && said.value !== null;
    if (!settles && !confirms) return { ...draft, replaces: [], repeats: replaces.at(-1) };
  }
  const digest = (await reader.blob(reader.revisionOf(wish.key), "digest"))[ordinalOf(wish.key)] as number;
  const ofType = entity.kind === "ElementType" ? { echo: await echoOf(reader, stated, target) } : undefined;
  return {
    ...draft,
    correction: { entityId: reader.lastingIdOf(entity), target, ...said, ofType, base: inFile.meaning, digest },
  };
}
