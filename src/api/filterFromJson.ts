import { coerceInputValue, type GraphQLInputType, type GraphQLSchema } from "graphql";
import { InputError } from "../base/index.js";
import type { EntityFilter } from "../search/index.js";
import { buildSchema } from "./buildSchema.js";
import { checkVariables } from "./queryLimits.js";

let schema: GraphQLSchema | undefined;

/** An EntityFilter that comes outside a GraphQL request, checked as one inside it is. */
export function filterFromJson(json: string | undefined): EntityFilter {
  if (json === undefined) return {};
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch (error) {
    throw new InputError(`\`filter\` must be an EntityFilter as JSON: ${(error as Error).message}.`);
  }
  checkVariables(value);
  schema ??= buildSchema();
  return coerceInputValue(value, schema.getType("EntityFilter") as GraphQLInputType, (path, _, { message }) => {
    throw new InputError(`\`${["filter", ...path].join(".")}\`: ${message}`);
  }) as EntityFilter;
}
