import { firstIndexWhere, keyOf, revisionKeyOf, type Soon } from "../base/index.js";
import { placesOf, type Reader, revisionsAmong, sharedElements, viewOf, viewsOf } from "../building/index.js";
import { byModel, projectOf } from "../identity/index.js";
import type { EntityKind } from "../model/index.js";
import { matchingKeys, type Revision } from "../store/index.js";
import { bindFilter } from "./bindFilter.js";
import {
  allOf,
  type EntityFilter,
  type Filter,
  isEverything,
  readFilter,
  type Selection,
  termsOf,
  withoutTemplates,
} from "./filter/index.js";
import { keysFromColumns } from "./keysFromColumns.js";

/** The entities that a filter matches. */
export class Matches {
  private ordered: readonly number[] | undefined;

  constructor(
    private readonly ascending: ArrayLike<number>,
    private readonly revisionKeys: number[],
  ) {}

  private indexOf(key: number): number {
    return firstIndexWhere(this.ascending.length, (index) => (this.ascending[index] as number) >= key);
  }

  has(key: number): boolean {
    return this.ascending[this.indexOf(key)] === key;
  }

  /** In order of id. */
  get keys(): readonly number[] {
    if (this.ordered) return this.ordered;
    const keys: number[] = [];
    for (const revision of this.revisionKeys) {
      for (let at = this.indexOf(keyOf(revision, 0)), end = this.indexOf(keyOf(revision + 1, 0)); at < end; at++)
        keys.push(this.ascending[at] as number);
    }
    this.ordered = keys;
    return keys;
  }
}

export function match(reader: Reader, among: readonly Revision[], filter: Filter): Promise<Matches> {
  const revisions = among.toSorted(byModel);
  const text = JSON.stringify(filter);
  const context = text.includes('"relation":"location"') ? viewsOf(reader, revisions).map(({ key }) => key) : "";
  return reader.derive(`match ${revisions.map(({ key }) => key)} ${context} ${text}`, async () => {
    // Asked for now, the definitions come in the same call as the classes.
    if (text.includes('"op":"property"'))
      await Promise.all(
        revisions.flatMap((revision) => [reader.blob(revision, "classes"), reader.blob(revision, "definitions")]),
      );
    const bound = await bindFilter(
      reader,
      revisions,
      filter,
      async (inner, of) => (await match(reader, inner, of)).keys,
    );
    const keys =
      (await keysFromColumns(reader, revisions, bound)) ?? (await matchingKeys(reader.store.database, bound));
    return [
      new Matches(
        keys,
        revisions.map(({ key }) => key),
      ),
      keys.length * 16,
    ];
  });
}

export const selectionOf = (reader: Reader, input: EntityFilter | null | undefined): Selection =>
  reader.once(`filter ${JSON.stringify(input)}`, () => readFilter(input, reader.store.settings));

/** The current revisions that a filter can match in. */
export function scopeOf(reader: Reader, filter: Filter): Revision[] {
  const terms = termsOf(filter);
  const named = terms.find((term) => term.op === "project");
  const projects = named ? (reader.project(named.id) ?? []) : reader.projects();
  const fits = (revision: Revision, term: Filter) =>
    term.op === "models"
      ? term.values.includes(revision.modelId)
      : term.op !== "project" || term.id === projectOf(revision.modelId);
  return [projects]
    .flat()
    .flatMap(({ revisions }) => revisions.filter((revision) => terms.every((term) => fits(revision, term))));
}

export interface Listing {
  kind?: EntityKind;
  /** Whether templates are listed without being asked for, as among a type's parts. */
  templates?: boolean;
}

function listed({ filter }: Selection, { kind, templates }: Listing): Filter {
  return allOf(templates ? filter : withoutTemplates(filter), ...(kind ? [{ op: "kind", kind } as const] : []));
}

/** Keys in order of id; by default from every model's current revision. */
export async function select(
  reader: Reader,
  selection: Selection,
  listing: Listing,
  revisions = scopeOf(reader, selection.filter),
): Promise<readonly number[]> {
  const { keys } = await match(reader, revisions, listed(selection, listing));
  return selection.distinct ? withoutCopies(reader, keys) : keys;
}

/** Those of some keys that a filter lets through, in the same order. However many lists ask, a revision is searched once. */
export function selectAmong(
  reader: Reader,
  keys: readonly number[],
  selection: Selection,
  listing: Listing,
): Soon<readonly number[]> {
  const filter = listed(selection, listing);
  if (!keys.length || (isEverything(filter) && !selection.distinct)) return keys;
  return match(reader, revisionsAmong(reader, keys), filter).then((matches) => {
    const passing = keys.filter((key) => matches.has(key));
    return selection.distinct ? withoutCopies(reader, passing) : passing;
  });
}

/** Keeps the first of each shared element's and each place's copies. */
async function withoutCopies(reader: Reader, keys: readonly number[]): Promise<number[]> {
  const joins = new Map(
    await Promise.all(
      revisionsAmong(reader, keys).map(
        async (revision) =>
          [
            revision.key,
            await Promise.all([sharedElements(reader, viewOf(reader, revision)), placesOf(reader, revision)]),
          ] as const,
      ),
    ),
  );
  const seen = new Set<number>();
  return keys.filter((key) => {
    const [shared, places] = joins.get(revisionKeyOf(key)) ?? [];
    const one = shared?.get(key)?.[0] ?? places?.placeOf(key) ?? key;
    return !seen.has(one) && seen.add(one);
  });
}
