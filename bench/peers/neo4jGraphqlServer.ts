// @neo4j/graphql over Plenum's own graph, behind the same Apollo Server.
import { importPeer } from "./install.js";

const typeDefs = `
  scalar Value
  type Element @node(labels: ["Entity", "Element"]) @mutation(operations: []) {
    id: String!
    revision: Int!
    ifcClass: String!
    name: String
    parts: [Element!]! @relationship(type: "HAS_PART", direction: OUT)
    sets: [PropertySet!]! @relationship(type: "HAS_PROPERTY_SET", direction: OUT)
  }
  type Location @node(labels: ["Entity", "Location"]) @mutation(operations: []) {
    revision: Int!
    ifcClass: String!
    name: String
    children: [Location!]! @relationship(type: "HAS_PART", direction: OUT)
    elements: [Element!]! @relationship(type: "CONTAINS", direction: OUT)
  }
  type PropertySet @node @mutation(operations: []) {
    name: String!
    properties: [Property!]! @relationship(type: "HAS_PROPERTY", direction: OUT)
  }
  type Property @node @mutation(operations: []) {
    name: String!
    value: Value
    si: Float
    text: String @alias(property: "value")
  }
`;

type Driver = typeof import("neo4j-driver");
const { default: neo4j } = await importPeer<Driver>("neo4j-driver");
const { Neo4jGraphQL } = await importPeer<{
  Neo4jGraphQL: new (options: object) => { getSchema(): Promise<import("graphql").GraphQLSchema> };
}>("@neo4j/graphql");
const { ApolloServer } = await importPeer<typeof import("@apollo/server")>("@apollo/server");
const { startStandaloneServer } =
  await importPeer<typeof import("@apollo/server/standalone")>("@apollo/server/standalone");
const { ApolloServerPluginCacheControlDisabled } = await importPeer<typeof import("@apollo/server/plugin/disabled")>(
  "@apollo/server/plugin/disabled",
);

const driver = neo4j.driver(process.env.NEO4J_URI ?? "", neo4j.auth.basic("neo4j", process.env.NEO4J_PASSWORD ?? ""), {
  disableLosslessIntegers: true,
});
const server = new ApolloServer({
  schema: await new Neo4jGraphQL({ typeDefs, driver }).getSchema(),
  plugins: [ApolloServerPluginCacheControlDisabled()],
});
// Naming the database saves it a round trip.
const { url } = await startStandaloneServer(server, {
  listen: { host: "127.0.0.1", port: 0 },
  context: async () => ({ sessionConfig: { database: "neo4j" } }),
});
console.log(url.replace("localhost", "127.0.0.1"));
