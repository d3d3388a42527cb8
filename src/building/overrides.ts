// Filters, sorts and sums start from what the files state. These give the values that the view shows in their place.
import { type EntityKey, keyBeside, keyRangeOf, whenReady } from "../base/index.js";
import {
  isAssetField,
  LABEL_FIELDS,
  labelsOf,
  memberOf,
  type NameMatch,
  nameTest,
  type Property,
  type PropertySet,
  type Scalar,
  searchTextOf,
} from "../model/index.js";
import type { Entity, Revision } from "../store/index.js";
import { editedValues, fieldTopic, type ProjectEdits, type Topic, topicsOfProperty } from "./edits/index.js";
import { type ProjectView, viewOf, viewOfProject } from "./ProjectView.js";
import type { Reader } from "./Reader.js";

/** Of one field, as a node would hold it. Undefined is no value. */
export type Overrides = ReadonlyMap<EntityKey, Scalar | Scalar[] | undefined>;

const NO_OVERRIDES: ReadonlyMap<EntityKey, never> = new Map<EntityKey, never>();

/** Beside a node's own fields: the text that `search` looks in, and the asset's labels. */
async function shownField(reader: Reader, view: ProjectView, entity: Entity, field: string) {
  if (isAssetField(field)) return (await view.assetOf(entity))?.[field];
  if (field === "labels") return labelsOf(await view.assetOf(entity));
  if (field !== "search") return entity[field as "name"];
  const type = entity.type === undefined ? undefined : await reader.shownEntity(keyBeside(entity.key, entity.type));
  return searchTextOf({ ...entity, asset: await view.assetOf(entity) }, type?.name);
}

/** Whether a shared element can have it from a copy. */
export const isBorrowable = (field: string): boolean => isAssetField(field) || field === "labels" || field === "search";

async function borrowedValues(reader: Reader, view: ProjectView, field: string): Promise<Overrides> {
  const borrowed = isBorrowable(field) ? await view.borrowedAssets() : NO_OVERRIDES;
  if (!borrowed.size) return NO_OVERRIDES;
  return reader.derive(`borrowed ${field} ${view.revisions.map(({ key }) => key)}`, async () => {
    const values = new Map<EntityKey, Scalar | Scalar[] | undefined>();
    const fields = isAssetField(field) ? [field] : LABEL_FIELDS;
    const lent = [...borrowed].filter(([, asset]) => fields.some((each) => each in asset));
    await Promise.all(
      lent.map(async ([key, asset]) => {
        if (isAssetField(field)) return values.set(key, asset[field]);
        const entity = await reader.statedEntity(key);
        const whole = { ...entity, asset: entity.asset && { ...entity.asset, ...asset } };
        const type = entity.type === undefined ? undefined : await reader.statedEntity(keyBeside(key, entity.type));
        return values.set(key, field === "labels" ? labelsOf(whole.asset) : searchTextOf(whole, type?.name));
      }),
    );
    return [values, values.size * 150];
  });
}

/** Undefined unless an edit has ever borne on one of the topics. */
async function editsOn(reader: Reader, revision: Revision, topics: Topic[]): Promise<ProjectEdits | undefined> {
  const edits = await reader.editsIn(revision.key);
  return edits?.lastChangeOf(topics) ? edits : undefined;
}

/** They may hold entities of the project's other models too. */
export async function overridesOf(
  reader: Reader,
  revision: Revision,
  field: string,
  view = viewOf(reader, revision),
): Promise<Overrides> {
  const topics = [fieldTopic(field)];
  const edits = await editsOn(reader, revision, topics);
  if (!edits) return borrowedValues(reader, view, field);
  const current = viewOfProject(reader, edits.project);
  return editedValues(reader, edits, {
    name: field,
    topics,
    valueOf: (entity) => shownField(reader, current, entity, field),
    unedited: () => borrowedValues(reader, current, field),
  });
}

/** All properties of a name, in any set, of each entity where an edit may have changed one. Repeats are left out. */
export async function propertyOverridesOf(
  reader: Reader,
  revision: Revision,
  name: NameMatch,
): Promise<ReadonlyMap<EntityKey, Property[]>> {
  const topics = topicsOfProperty(name);
  const edits = await editsOn(reader, revision, topics);
  if (!edits) return NO_OVERRIDES;
  const isName = nameTest(name);
  const ownOrMember = (property: Property) =>
    isName(property.fact.name) ? property : typeof name === "string" ? memberOf(property, name) : undefined;
  const named = (sets: PropertySet[]) =>
    sets.flatMap(({ properties }) =>
      properties.flatMap((property) => (property.repeat ? [] : (ownOrMember(property) ?? []))),
    );
  return editedValues(reader, edits, {
    name: `property ${JSON.stringify(name)}`,
    topics,
    valueOf: (entity) => whenReady(reader.setsOf(entity), named),
  });
}

/** Those of some overrides that are about one revision, by ordinal. */
export function overridesIn<Value>(
  revision: Revision,
  overrides: ReadonlyMap<EntityKey, Value>,
): [ordinal: number, value: Value][] {
  const { first, end } = keyRangeOf(revision.key);
  const found: [number, Value][] = [];
  for (const [key, value] of overrides) if (key >= first && key < end) found.push([key - first, value]);
  return found;
}

/** Names the state of some topics in a revision, for the caches. */
export async function editStampOf(reader: Reader, revision: Revision, topics: readonly Topic[]): Promise<string> {
  const edits = await reader.editsIn(revision.key);
  const last = edits?.lastChangeOf(topics);
  return edits && last ? `e${last} v${edits.project.version} ${edits.project.revisions.map(({ key }) => key)}` : "";
}
