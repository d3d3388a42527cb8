import { canonicalText, type EntityKey, type Json, keyBeside } from "../base/index.js";
import { factMeaning } from "../identity/index.js";
import { type Correction, EDITABLE_TEXTS, type EditTarget, findProperty, type PropertyFact } from "../model/index.js";
import type { Entity } from "../store/index.js";
import { viewFrom } from "./ProjectView.js";
import { factOfCorrection } from "./precedence/index.js";
import type { Reader } from "./Reader.js";

/** What stands where an edit would. */
export interface HeldValue {
  value: Json;
  /** Equal for values that mean the same, whatever their units. */
  meaning: string;
  /** Of a property that is there. */
  fact?: PropertyFact;
}

const plain = (value: Json | undefined = null): HeldValue => ({ value, meaning: canonicalText(value) });

const ofFact = (fact: PropertyFact | undefined): HeldValue =>
  fact ? { value: fact.value, meaning: factMeaning(fact), fact } : plain();

export const valueOfCorrection = (correction: Pick<Correction, "target" | "value" | "fact">): HeldValue =>
  correction.target.is === "property"
    ? ofFact(factOfCorrection(correction.target.name, correction))
    : plain(correction.value);

function fieldOf(entity: Entity, target: EditTarget): string | undefined {
  if (target.is === "text") return entity[EDITABLE_TEXTS[target.attribute]];
  return target.is === "class" ? entity.ifcClass : entity.predefinedType;
}

async function idOfRoom(reader: Reader, room: EntityKey | undefined): Promise<HeldValue> {
  return plain(room === undefined ? null : reader.lastingIdOf(await reader.loadEntity(room)));
}

/** What one version of an entity says. Its room is the one that its file gives it. */
export async function valueInVersion(reader: Reader, entity: Entity, target: EditTarget): Promise<HeldValue> {
  if (target.is === "asset") return plain(entity.asset?.[target.field]);
  if (target.is === "off") return plain(entity.off ?? false);
  if (target.is === "space")
    return idOfRoom(reader, entity.space === undefined ? undefined : keyBeside(entity.key, entity.space));
  if (target.is !== "property") return plain(fieldOf(entity, target));
  return ofFact(findProperty(await reader.setsOf(entity), target.name, target.set)?.fact);
}

/** What the building shows. */
export async function shownValueOf(reader: Reader, entity: Entity, target: EditTarget): Promise<HeldValue> {
  if (target.is !== "space") return valueInVersion(reader, entity, target);
  return idOfRoom(reader, await viewFrom(reader, entity.key).locate(entity, "space"));
}

/** Two ids of one room, in different models, mean the same. */
export async function meanTheSame(reader: Reader, target: EditTarget, a: HeldValue, b: HeldValue): Promise<boolean> {
  if (a.meaning === b.meaning) return true;
  if (target.is !== "space" || typeof a.value !== "string" || typeof b.value !== "string") return false;
  const [one, other] = await Promise.all([reader.entityById(a.value), reader.entityById(b.value)]);
  return Boolean(one && other && (await viewFrom(reader, one.key).places()).copiesOf(one.key).includes(other.key));
}
