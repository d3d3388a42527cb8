import { InputError } from "../base/index.js";
import type { ListField, PropertyColumn, PropertyRef, Reader } from "../building/index.js";
import { propertyColumn } from "../building/index.js";
import { latestColumn } from "../series/index.js";
import type { Revision } from "../store/index.js";
import { scopeOfRevisions, viewsIn } from "./scope.js";
import { noticeUnknownSeries } from "./seriesKeys.js";
import { noticeUnknownProperty } from "./unknownNames.js";

export interface FieldOrProperty {
  field?: ListField | "DEPENDANTS" | null;
  property?: PropertyRef | null;
  /** A series, by its latest reading. */
  latest?: PropertyRef | null;
}

/** How many items each argument takes, and what each must name. */
const ARGUMENTS = {
  orderBy: [8, "either `field` or `property`, or `latest`"],
  groupBy: [8, "either `field` or `property`"],
  measures: [32, "either `property` or `latest`"],
} as const;

export function checkChoices(choices: FieldOrProperty[], argument: keyof typeof ARGUMENTS): void {
  const [most, kinds] = ARGUMENTS[argument];
  if (choices.length > most) throw new InputError(`\`${argument}\` takes at most ${most} items.`);
  if (choices.some(({ field, property, latest }) => [field, property, latest].filter(Boolean).length !== 1))
    throw new InputError(`Each item of \`${argument}\` needs ${kinds}.`);
}

/** The column of a property or a series that a caller named. */
export async function namedColumn(
  reader: Reader,
  revisions: readonly Revision[],
  { property, latest }: FieldOrProperty,
): Promise<PropertyColumn> {
  if (!property) {
    await noticeUnknownSeries(reader, revisions, latest ?? {});
    return latestColumn(reader, revisions, latest as PropertyRef);
  }
  const views = viewsIn(scopeOfRevisions(reader, revisions));
  await noticeUnknownProperty(reader, views, property);
  return propertyColumn(reader, revisions, property);
}
