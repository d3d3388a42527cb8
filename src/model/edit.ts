import type { Json } from "../base/index.js";
import type { AssetField } from "./assets/index.js";
import type { PropertyFact } from "./property.js";
import type { Scalar } from "./valueTest.js";

/** The attributes that can be edited, with the fields that hold them. */
export const EDITABLE_TEXTS = { Name: "name", Description: "description", Tag: "tag", LongName: "longName" } as const;

export type TextAttribute = keyof typeof EDITABLE_TEXTS;

/** What an edit changes. */
export type EditTarget =
  | { is: "text"; attribute: TextAttribute }
  | { is: "class" | "predefined_type" | "space" }
  | { is: "asset"; field: AssetField }
  | { is: "property"; set: string; name: string };

const isBareKey = (key: string) => /^[^,.|\s"/]([^,.|]*[^,.|\s])?$/.test(key) && !/[^\S ]/.test(key);

export const pathKeyOf = (key: string): string => (isBareKey(key) ? key : `"${key.replaceAll('"', '\\"')}"`);

/** As a value path. Equal for equal targets. */
export function pathOfTarget(target: EditTarget): string {
  if (target.is === "text") return target.attribute;
  if (target.is === "asset") return `asset.${target.field}`;
  return target.is === "property" ? `${pathKeyOf(target.set)}.${pathKeyOf(target.name)}` : target.is;
}

/** A person's word on one value. */
export interface Correction {
  /** A lasting id. */
  entityId: string;
  target: EditTarget;
  /** Null empties it. */
  value: Json;
  /** Of a property: the rest of it, and whether its set holds quantities. */
  fact?: Omit<PropertyFact, "name" | "value">;
  quantities?: boolean;
  /** Set where the entity is a type. `echo` is the asset value that all of its occurrences stated for themselves. */
  ofType?: { echo?: Scalar };
  /** What the file said at the time, as a `HeldValue` means it, and the entity's digest in that revision. */
  base: string;
  digest: number;
}

export type EditState = "ACTIVE" | "CONFLICT" | "ABSORBED" | "SUPERSEDED";

/** What one transaction changed. A project's edits are numbered from 0, through all of its batches. */
export interface EditBatch {
  at: string;
  by?: string;
  note?: string;
  corrections: Correction[];
  /** Of earlier edits. */
  states: [edit: number, state: EditState][];
}
