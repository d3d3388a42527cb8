import { assertUnionType, type GraphQLField, type GraphQLSchema } from "graphql";
import { InputError, whenReady } from "../base/index.js";
import type { Reader } from "../building/index.js";
import type { Context } from "./context.js";
import { modelNamed } from "./modelFields.js";

interface Representation {
  __typename: string;
  id?: unknown;
}

function find(reader: Reader, kind: string, id: unknown): unknown {
  // An error as an item fails that item alone.
  if (typeof id !== "string") return new InputError("A representation needs an `id` that is a string.");
  if (kind !== "Project" && kind !== "Model")
    return whenReady(reader.lookUp(id), (entity) => (kind === "IfcEntity" || entity?.kind === kind ? entity : null));
  const found = kind === "Project" ? reader.project(id) : modelNamed(reader, id);
  return found ? { ...found, kind } : null;
}

/** Takes the place of the library's `_entities`, which makes a promise of each reference and writes on what the caches hold. */
export function resolveReferences(schema: GraphQLSchema, prefix: string): void {
  const field = schema.getQueryType()?.getFields()._entities as GraphQLField<unknown, Context>;
  field.resolve = (_, { representations }: { representations: Representation[] }, { reader }) =>
    representations.map(({ __typename, id }) => find(reader, __typename.slice(prefix.length), id));
  assertUnionType(schema.getType("_Entity")).resolveType = ({ kind }: { kind: string }) => prefix + kind;
}
