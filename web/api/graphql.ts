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

/** All that `nameOf` can use. */
export const NAMED = graphql(`fragment Named on IfcEntity {
  id name ifcClass
  ... on Element { asset { assetIdentifier tagNumber } product: type { name } }
  ... on Location { longName }
}`);

/** The ids under which an element or a place may be drawn. */
export const COPIES = graphql(`fragment Copies on IfcEntity {
  id
  ... on Element { sameAs { id } }
  ... on Location { matches: sameAs { location { id } } }
}`);
