import { compareText, firstIndexWhere } from "../base/index.js";

/** A model's first entities got their ordinals in order of id, so there is little to sort. */
export function sortedByIds(ids: readonly string[]): Pick<IdOrder, "ordinals" | "ranks"> {
  const ordinals = Int32Array.from([...ids.keys()].sort((a, b) => compareText(ids[a] as string, ids[b] as string)));
  const ranks = new Int32Array(ids.length);
  ordinals.forEach((ordinal, rank) => {
    ranks[ordinal] = rank;
  });
  return { ordinals, ranks };
}

/** All ids that a model has given out, also to entities that it no longer holds. */
export class IdOrder {
  constructor(
    /** By ordinal. */
    readonly ids: readonly string[],
    /** In order of id. */
    readonly ordinals: Int32Array,
    /** By ordinal: its place in that order. */
    readonly ranks: Int32Array,
  ) {}

  ordinalOf(localId: string): number | undefined {
    const { ids, ordinals } = this;
    const ordinal =
      ordinals[firstIndexWhere(ids.length, (rank) => (ids[ordinals[rank] as number] as string) >= localId)];
    return ordinal !== undefined && ids[ordinal] === localId ? ordinal : undefined;
  }
}
