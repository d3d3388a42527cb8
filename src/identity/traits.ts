import { combineDigests, digestOfText } from "../base/index.js";
import { type EntityKind, type FileEntity, isPlaceholder } from "../model/index.js";
import { digestOfProperty } from "./meaning.js";

/** What an entity is recognised by, where its GlobalId is new or does not tell. */
export interface Traits {
  kind: EntityKind;
  ifcClass: string;
  /** Neither is ever a placeholder. */
  tag?: string;
  name?: string;
  /** Tells namesakes in one home apart. */
  mark: number;
  /** A digest of its properties; only where some file repeated its GlobalId. */
  content?: number;
}

/** An entity of a file that is being imported. */
export interface Arrival extends Traits {
  globalId: string;
  /** The index of its parent, else of its container; -1 for neither. */
  home: number;
}

/** Revit gives a tee's ports one name and new GlobalIds at each export, so only what they join tells them apart. */
export function markOf({ longName, description, attributes, flowDirection, connectedTo }: FileEntity): number {
  const joined = connectedTo?.map(({ parent }) => parent?.tag ?? parent?.name).sort();
  return digestOfText(`${longName}|${description}|${attributes?.ObjectType}|${flowDirection}|${joined}`);
}

/** What people type to get past a required field, beyond what `isPlaceholder` knows. */
const FILLER =
  /^(0+|x{2,}|#n\/a|k\.? ?a\.?|n\.?v\.?t\.?|n\.?n\.?|t\.b\.[acd]\.?|to ?do|default|empty|mark|untagged|unnamed|no (tag|name)|[^\p{L}\p{N}]*)$/iu;
const MAX_TEXT = 200;

/** Nothing for a text such as n/a, which any two things may share. */
export function tellingText(text: string | null | undefined, field: "Tag" | "Name"): string | undefined {
  if (!text) return undefined;
  if (text.length > MAX_TEXT) return `${digestOfText(text)}`;
  // Storeys and rooms are rightly numbered 0.
  const isFiller = FILLER.test(text.trim()) && !(field === "Name" && /^\d+$/.test(text));
  return isFiller || isPlaceholder({ name: field, value: text }) ? undefined : text;
}

const contentOf = ({ sets }: FileEntity) =>
  sets
    .flatMap(({ properties }) => properties)
    .reduce((digest, property) => combineDigests(digest, digestOfProperty(property)), 0);

/** Given equal GlobalIds next to each other. */
export function arrivalsOf(entities: FileEntity[], wasRepeated: (globalId: string) => boolean): Arrival[] {
  return entities.map((entity, index) => {
    const { globalId, kind, ifcClass } = entity;
    const isRepeated =
      !globalId ||
      wasRepeated(globalId) ||
      [entities[index - 1], entities[index + 1]].some((other) => other?.globalId === globalId);
    return {
      globalId,
      kind,
      ifcClass,
      tag: tellingText(entity.tag, "Tag"),
      name: tellingText(entity.name, "Name"),
      mark: markOf(entity),
      content: isRepeated ? contentOf(entity) : undefined,
      home: (entity.parent ?? entity.container)?.ordinal ?? -1,
    };
  });
}
