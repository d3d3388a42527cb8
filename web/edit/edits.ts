import type { FragmentOf } from "gql.tada";
import { change } from "../api/change";
import { graphql } from "../api/graphql";
import type { PropertyName } from "../parts/Picker";

export const EDIT = graphql(
  "fragment Edit on EntityEdit { entityId path value unit { symbol } fileValue state by at note }",
);
export type Edit = FragmentOf<typeof EDIT>;

const SAVE = graphql(`mutation Save($edits: [EntityEditInput!]!, $note: String) {
  entitiesEdit(edits: $edits, note: $note) { userErrors { code message } }
}`);

export const saveEdit = (edit: ReturnType<typeof graphql.scalar<"EntityEditInput">>, note?: string): Promise<void> =>
  change(SAVE, { edits: [edit], note: note || undefined });

const step = (name: string, plain: RegExp) => (plain.test(name) ? name : `"${name.replace(/["\\]/g, "\\$&")}"`);

/** Quotes keep a set named `type` or `asset` from being taken for a step to something else. */
export const propertyPath = ({ set, name }: PropertyName): string =>
  `${step(set, /^(Pset|Qto)_\w+$/)}.${step(name, /^\w+$/)}`;
