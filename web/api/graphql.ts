import { initGraphQLTada } from "gql.tada";
import type { introspection } from "../graphql-env";

/** Types each query from schema.graphql. */
export const graphql = initGraphQLTada<{
  introspection: introspection;
  scalars: { DateTime: string; Date: string; Duration: string; JSON: unknown };
  disableMasking: true;
}>();

export type EntityFilter = ReturnType<typeof graphql.scalar<"EntityFilter">>;
export type EntityOrder = ReturnType<typeof graphql.scalar<"EntityOrder">>;
export type FindingCode = ReturnType<typeof graphql.scalar<"FindingCode">>;
