import type { Json } from "../base/index.js";
import type { AssetField } from "./assetRecord.js";
import type { PropertyFact, Scalar } from "./property.js";

/** The attributes that can be edited, with the fields that hold them. */
export const EDITABLE_TEXTS = { Name: "name", Description: "description", Tag: "tag", LongName: "longName" } as const;

export type TextAttribute = keyof typeof EDITABLE_TEXTS;

/** What an edit changes. */
export type EditTarget =
  | { is: "text"; attribute: TextAttribute }
  | { is: "class" | "predefined_type" | "space" | "off" }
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
  /** What the file said at the time, as a `HeldValue` means it. */
  base: string;
}

export type EditState = "ACTIVE" | "CONFLICT" | "ABSORBED" | "SUPERSEDED";

/** Who changed something, when and why. */
export interface Signature {
  at: string;
  by?: string;
  note?: string;
}

/** One version of an edit: a change of its state makes another. A project's edits are numbered from 0. */
export interface Edit extends Correction {
  number: number;
  path: string;
  made: Signature;
  state: EditState;
  /** Set once it is no longer in force. */
  ended?: Signature;
}

export const isEnded = (state: EditState): boolean => state === "ABSORBED" || state === "SUPERSEDED";
