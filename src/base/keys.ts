/**
 * A node of a revision has the key `revision × KEY_SPAN + ordinal`. A revision's key is never used again,
 * so whatever is cached under one stays right. Entities are numbered in order of id.
 */
const KEY_SPAN = 1e9;

export const keyOf = (revision: number, ordinal: number): number => revision * KEY_SPAN + ordinal;
export const revisionKeyOf = (key: number): number => Math.floor(key / KEY_SPAN);
export const ordinalOf = (key: number): number => key - revisionKeyOf(key) * KEY_SPAN;
