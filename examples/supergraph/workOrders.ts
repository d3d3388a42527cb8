import { readFileSync } from "node:fs";
import { ApolloServer } from "@apollo/server";
import {
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
} from "@apollo/server/plugin/disabled";
import { startStandaloneServer } from "@apollo/server/standalone";
import { buildSubgraphSchema } from "@apollo/subgraph";
import { parse } from "graphql";

export interface Service {
  url: string;
  stop(): Promise<void>;
}

/** An asset system keeps nothing of an element but its lasting id. */
const ORDERS = [
  {
    id: "WO-1",
    title: "Replace the fan belts",
    status: "OPEN",
    element: { id: "riverside/hvac/0CT_1_0000000000000000" },
  },
  {
    id: "WO-2",
    title: "Mend the leaking shaft seal",
    status: "OPEN",
    element: { id: "riverside/hvac/0P_CW_0000000000000000" },
  },
  { id: "WO-3", title: "Yearly service", status: "DONE", element: { id: "riverside/hvac/0CH_1_0000000000000000" } },
];

type ByStatus = { status?: string };
const withStatus = ({ status }: ByStatus) => ORDERS.filter((order) => !status || order.status === status);
const ordersOf = ({ id }: { id: string }, args: ByStatus) =>
  withStatus(args).filter((order) => order.element.id === id);

export async function serveLocally(server: ApolloServer, port = 0): Promise<Service> {
  server.addPlugin(ApolloServerPluginLandingPageDisabled());
  server.addPlugin(ApolloServerPluginInlineTraceDisabled());
  const { url } = await startStandaloneServer(server, { listen: { host: "127.0.0.1", port } });
  return { url, stop: () => server.stop() };
}

/** It adds `workOrders` to Element; or, by way of @interfaceObject, to every kind of entity at once. */
export function startWorkOrders(extending: "Element" | "IfcEntity" = "Element"): Promise<Service> {
  const text = readFileSync(new URL("workOrders.graphql", import.meta.url), "utf8");
  const forAnyEntity = text
    .replace('"@key"', '"@key", "@interfaceObject"')
    .replace("type Element", "type Element @interfaceObject")
    .replace(/\bElement\b/g, "IfcEntity");
  const extension = { [extending]: { workOrders: ordersOf } };
  const resolvers = {
    Query: { workOrders: (_: unknown, args: ByStatus) => withStatus(args) },
    WorkOrder: { __resolveReference: ({ id }: { id: string }) => ORDERS.find((order) => order.id === id) },
    ...extension,
  };
  const schema = buildSubgraphSchema([{ typeDefs: parse(extending === "Element" ? text : forAnyEntity), resolvers }]);
  return serveLocally(new ApolloServer({ schema, stopOnTerminationSignals: false }));
}
