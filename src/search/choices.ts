import { InputError } from "../base/index.js";
import {
  type ListField,
  type PropertyColumn,
  type PropertyRef,
  propertyColumn,
  type Reader,
} from "../building/index.js";
import type { Revision } from "../store/index.js";
import { scopeOfRevisions, viewsIn } from "./scope.js";
import { noticeUnknownProperty } from "./unknownNames.js";

export interface FieldOrProperty {
  field?: ListField | null;
  property?: PropertyRef | null;
}

const MAX_CHOICES = 8;

export function checkChoices(choices: FieldOrProperty[], argument: string): void {
  if (choices.length > MAX_CHOICES) throw new InputError(`\`${argument}\` takes at most ${MAX_CHOICES} items.`);
  if (choices.some(({ field, property }) => !field === !property))
    throw new InputError(`Each item of \`${argument}\` needs either \`field\` or \`property\`.`);
}

/** The column of a property that a caller named. */
export async function namedColumn(
  reader: Reader,
  revisions: readonly Revision[],
  property: PropertyRef,
): Promise<PropertyColumn> {
  const views = viewsIn(scopeOfRevisions(reader, revisions));
  const [column] = await Promise.all([
    propertyColumn(reader, revisions, property),
    noticeUnknownProperty(reader, views, property),
  ]);
  return column;
}
