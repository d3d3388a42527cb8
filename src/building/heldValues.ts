import { canonicalText, type EntityKey, type Json, keyBeside, type Soon, whenReady } from "../base/index.js";
import { factMeaning } from "../identity/index.js";
import { type Correction, EDITABLE_TEXTS, type EditTarget, findProperty, type PropertyFact } from "../model/index.js";
import type { Entity } from "../store/index.js";
import { factOfCorrection } from "./edits/index.js";
import { viewFrom } from "./ProjectView.js";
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

const fieldOf = (entity: Entity, target: EditTarget) =>
  target.is === "text"
    ? entity[EDITABLE_TEXTS[target.attribute]]
    : target.is === "class"
      ? entity.ifcClass
      : entity.predefinedType;

const idOfRoom = (reader: Reader, room: EntityKey | undefined): Soon<HeldValue> =>
  room === undefined ? plain() : whenReady(reader.statedEntity(room), (found) => plain(reader.lastingIdOf(found)));

/** What an entity's own file says. Given it as that file states it. */
export function statedValueOf(reader: Reader, entity: Entity, target: EditTarget): Soon<HeldValue> {
  if (target.is === "asset") return plain(entity.asset?.[target.field]);
  if (target.is === "space")
    return idOfRoom(reader, entity.space === undefined ? undefined : keyBeside(entity.key, entity.space));
  if (target.is !== "property") return plain(fieldOf(entity, target));
  return whenReady(reader.statedSetsOf(entity), (sets) => ofFact(findProperty(sets, target.name, target.set)?.fact));
}

/** What the project's view says. Given the entity as it is shown. */
export function shownValueOf(reader: Reader, entity: Entity, target: EditTarget): Soon<HeldValue> {
  const view = viewFrom(reader, entity.key);
  if (target.is === "asset") return whenReady(view.assetOf(entity), (asset) => plain(asset?.[target.field]));
  if (target.is === "space") return whenReady(view.locate(entity, "space"), (room) => idOfRoom(reader, room));
  if (target.is !== "property") return plain(fieldOf(entity, target));
  return whenReady(reader.setsOf(entity), (sets) => ofFact(findProperty(sets, target.name, target.set)?.fact));
}

/** Two ids of one room, in different models, mean the same. */
export async function meanTheSame(reader: Reader, target: EditTarget, a: HeldValue, b: HeldValue): Promise<boolean> {
  if (a.meaning === b.meaning) return true;
  if (target.is !== "space" || typeof a.value !== "string" || typeof b.value !== "string") return false;
  const [one, other] = await Promise.all([reader.entityById(a.value), reader.entityById(b.value)]);
  return Boolean(one && other && (await viewFrom(reader, one.key).places()).copiesOf(one.key).includes(other.key));
}
