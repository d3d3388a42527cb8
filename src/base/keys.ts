/** A number that cannot be taken for another kind's. */
type Key<Of extends string> = number & { readonly keyOf: Of };

/** Never used again, so whatever is cached under one stays right. */
export type RevisionKey = Key<"revision">;
export type EntityKey = Key<"entity">;
export type ClassKey = Key<"class">;
export type SetKey = Key<"set">;
export type DefinitionKey = Key<"definition">;
/** `revision × KEY_SPAN + ordinal`. A revision numbers its entities in order of id. */
export type NodeKey = EntityKey | ClassKey | SetKey | DefinitionKey;

const KEY_SPAN = 1e9;

const keyMaker =
  <Made extends NodeKey>() =>
  (revision: RevisionKey, ordinal: number) =>
    (revision * KEY_SPAN + ordinal) as Made;

export const entityKeyOf = keyMaker<EntityKey>();
export const classKeyOf = keyMaker<ClassKey>();
export const setKeyOf = keyMaker<SetKey>();
export const definitionKeyOf = keyMaker<DefinitionKey>();

export const revisionKeyOf = (key: NodeKey) => Math.floor(key / KEY_SPAN) as RevisionKey;
export const ordinalOf = (key: NodeKey): number => key - revisionKeyOf(key) * KEY_SPAN;

/** Another entity of the same revision. */
export const keyBeside = (key: EntityKey, ordinal: number): EntityKey => entityKeyOf(revisionKeyOf(key), ordinal);

/** A revision's nodes have the keys from `first` up to, not including, `end`. */
export const keyRangeOf = (revision: RevisionKey) => ({ first: revision * KEY_SPAN, end: (revision + 1) * KEY_SPAN });

/** A typed array sorts numbers several times as fast as a plain one. */
export const ascendingKeys = (keys: Iterable<EntityKey>) => Array.from(Float64Array.from(keys).sort()) as EntityKey[];
