import { readFileSync } from "node:fs";
import { buildSubgraphSchema } from "@apollo/subgraph";
import type { DocumentNode, GraphQLSchema, NameNode } from "graphql";
import { isTypeDefinitionNode, Kind, parse, visit } from "graphql";
import type { Entity } from "../store/index.js";
import { editFields } from "./editFields.js";
import { entityFields } from "./entityFields.js";
import { modelFields } from "./modelFields.js";
import { mutationFields } from "./mutationFields.js";
import { networkFields } from "./networkFields.js";
import { outageFields } from "./outageFields.js";
import { paceFields } from "./pacing.js";
import { pointFields } from "./pointFields.js";
import { propertyFields } from "./propertyFields.js";
import { queryFields } from "./queryFields.js";
import { resolveReferences } from "./references.js";
import { requirementFields } from "./requirementFields.js";
import { scalars } from "./scalars.js";
import { seriesFields } from "./seriesFields.js";
import { subscriptionFields } from "./subscriptionFields.js";

const ROOTS = ["Query", "Mutation", "Subscription"];

const typeName = (prefix: string, name: string) => (ROOTS.includes(name) ? name : prefix + name);
/** With the prefix Bim, `locations` becomes `bimLocations`. */
const rootFieldName = (prefix: string, name: string) =>
  prefix ? prefix.charAt(0).toLowerCase() + prefix.slice(1) + name.charAt(0).toUpperCase() + name.slice(1) : name;

function renamed(document: DocumentNode, prefix: string): DocumentNode {
  const own = new Set(document.definitions.filter(isTypeDefinitionNode).map(({ name }) => name.value));
  const named = <Node extends { name: NameNode }>(node: Node, value: string) => ({
    ...node,
    name: { ...node.name, value },
  });
  return visit(document, {
    leave(node) {
      if (node.kind === Kind.OBJECT_TYPE_DEFINITION && ROOTS.includes(node.name.value)) {
        return { ...node, fields: node.fields?.map((field) => named(field, rootFieldName(prefix, field.name.value))) };
      }
      const isOwnType = (isTypeDefinitionNode(node) || node.kind === Kind.NAMED_TYPE) && own.has(node.name.value);
      return isOwnType ? named(node, typeName(prefix, node.name.value)) : undefined;
    },
  });
}

/** The API as a federation subgraph. With a prefix, every type and root field is renamed. */
export function buildSchema(prefix = ""): GraphQLSchema {
  const document = parse(readFileSync(new URL("../../schema.graphql", import.meta.url), "utf8"));
  const types: Record<string, object> = {
    ...scalars(prefix),
    ...queryFields,
    ...mutationFields,
    ...modelFields,
    ...entityFields,
    ...propertyFields,
    ...networkFields,
    ...outageFields,
    ...seriesFields,
    ...editFields,
    ...requirementFields,
    ...pointFields,
    ...subscriptionFields,
    IfcEntity: { __resolveType: ({ kind }: Entity) => prefix + kind },
  };
  const resolvers = Object.entries(types).map(([name, fields]) => [
    typeName(prefix, name),
    ROOTS.includes(name)
      ? Object.fromEntries(Object.entries(fields).map(([field, resolve]) => [rootFieldName(prefix, field), resolve]))
      : fields,
  ]);
  const schema = buildSubgraphSchema([
    { typeDefs: prefix ? renamed(document, prefix) : document, resolvers: Object.fromEntries(resolvers) },
  ]);
  resolveReferences(schema, prefix);
  paceFields(schema);
  return schema;
}
