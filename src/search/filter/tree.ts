import type { Bounds, EntityKind, NameMatch, PlaceLevel, ValueTest } from "../../model/index.js";
import { isPlaceLevel } from "../../model/index.js";
import type { SeriesRef } from "../../series/index.js";
import type { ValuePath } from "./valuePath.js";

/** `within` is all that is in the match, at any depth, and the match itself if anything is. */
export type EdgeRelation = "type" | "container" | "system" | "group" | "parent" | "part" | "within";

/** These go by the project's view, which joins the models; all others follow the edges of one file. */
export type PlaceRelation = "location" | PlaceLevel;
export type FilterRelation = EdgeRelation | PlaceRelation;

export const isPlaceRelation = (relation: FilterRelation): relation is PlaceRelation =>
  relation === "location" || isPlaceLevel(relation);

export type Filter =
  | { op: "and" | "or"; of: Filter[] }
  | { op: "not"; of: Filter }
  | { op: "project"; id: string }
  | { op: "models" | "ids" | "globalIds" | "classes" | "search"; values: string[] }
  /** As `foldLabel` gives it. */
  | { op: "label"; text: string }
  | { op: "kind"; kind: EntityKind }
  /** A service is used there. */
  | { op: "consumer" }
  | { op: "template"; value: boolean }
  /** One of `fieldsOfNode`: a field such as `name`, or an IFC attribute such as `ObjectType`. */
  | { op: "field"; field: string; test: ValueTest }
  /** With `unit`, only values of its dimension count. */
  | { op: "property"; set: NameMatch; name: NameMatch; test: ValueTest; unit?: { symbol: string; dimension: string } }
  /** It has such a series. `latest` is in SI, and with `unit` only series of its dimension count. */
  | ({
      op: "series";
      latest?: Bounds<number>;
      unit?: { symbol: string; dimension: string };
      silentSince?: number;
    } & SeriesRef)
  /** Its box is within so many metres of that of the entity with this id. */
  | { op: "near"; id: string; metres: number }
  /** Of its placement, in the file's unit. */
  | { op: "coordinate"; axis: number; test: ValueTest }
  /** Those of `of` that have a value along the path which passes; with `isNegated`, that have none. Each is read to tell. */
  | { op: "path"; path: ValuePath; test: ValueTest; isNegated: boolean; of: Filter }
  | { op: "related"; relation: FilterRelation; of: Filter };

/** A filter, and what it says about the list as a whole. */
export interface Selection {
  filter: Filter;
  distinct: boolean;
}

function joined(op: "and" | "or", filters: Filter[]): Filter {
  const of = filters.flatMap((filter) => (filter.op === op ? filter.of : [filter]));
  return of.length === 1 ? (of[0] as Filter) : { op, of };
}

export const allOf = (...filters: Filter[]): Filter => joined("and", filters);
export const anyOf = (...filters: Filter[]): Filter => joined("or", filters);
export const not = (of: Filter): Filter => ({ op: "not", of });
export const EVERYTHING = allOf();
export const NOTHING = anyOf();

export const isEverything = (filter: Filter): boolean => filter.op === "and" && !filter.of.length;
export const isNothing = (filter: Filter): boolean => filter.op === "or" && !filter.of.length;

/** What must all hold. */
export const termsOf = (filter: Filter): Filter[] => (filter.op === "and" ? filter.of : [filter]);

/** The filter itself and all that is in it, at any depth. */
export const everyTermOf = (filter: Filter): Filter[] =>
  "of" in filter ? [filter, ...[filter.of].flat().flatMap(everyTermOf)] : [filter];

function setsTemplate(filter: Filter): boolean {
  if (filter.op === "not" || filter.op === "path") return setsTemplate(filter.of);
  return filter.op === "and" || filter.op === "or" ? filter.of.some(setsTemplate) : filter.op === "template";
}

/** Lists leave templates out unless the filter speaks of them. */
export const withoutTemplates = (filter: Filter): Filter =>
  setsTemplate(filter) ? filter : allOf(filter, { op: "template", value: false });
