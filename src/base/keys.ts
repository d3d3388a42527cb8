/** A number that cannot be taken for another kind's. */
type Key<Of extends string> = number & { readonly keyOf: Of };

/**
 * A model has one for life, under which its entities are read as the building shows them. Each of its files has another,
 * under which they are read as that file states them.
 */
export type RevisionKey = Key<"revision">;

/** `revision × KEY_SPAN + ordinal`. An entity gets its ordinal with its lasting id, and keeps it through all revisions. */
export type EntityKey = Key<"entity">;

const KEY_SPAN = 1e9;

export const entityKeyOf = (revision: RevisionKey, ordinal: number) => (revision * KEY_SPAN + ordinal) as EntityKey;
export const revisionKeyOf = (key: EntityKey) => Math.floor(key / KEY_SPAN) as RevisionKey;
export const ordinalOf = (key: EntityKey): number => (key - revisionKeyOf(key) * KEY_SPAN) | 0;

/** Another entity of the same revision. */
export const keyBeside = (key: EntityKey, ordinal: number): EntityKey => entityKeyOf(revisionKeyOf(key), ordinal);

/** A revision's entities have the keys from `first` up to, not including, `end`. */
export const keyRangeOf = (revision: RevisionKey) => ({ first: revision * KEY_SPAN, end: (revision + 1) * KEY_SPAN });

/** A typed array sorts numbers several times as fast as a plain one. */
export const ascendingKeys = (keys: Iterable<EntityKey>) => Array.from(Float64Array.from(keys).sort()) as EntityKey[];
