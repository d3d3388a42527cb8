import { composeServices } from "@apollo/composition";
import { ApolloGateway } from "@apollo/gateway";
import { ApolloServer } from "@apollo/server";
import { parse } from "graphql";
import { type Service, serveLocally } from "./workOrders.js";

/** Asks each subgraph, given by name and address, for its schema, and composes them. */
export async function compose(subgraphs: Record<string, string>): Promise<string> {
  const services = await Promise.all(
    Object.entries(subgraphs).map(async ([name, url]) => {
      const response = await fetch(url, {
        method: "POST",
        headers: { "content-type": "application/json" },
        body: JSON.stringify({ query: "{ _service { sdl } }" }),
      });
      const { data } = (await response.json()) as { data: { _service: { sdl: string } } };
      return { name, url, typeDefs: parse(data._service.sdl) };
    }),
  );
  const result = composeServices(services);
  if (result.errors) throw new Error(result.errors.map(({ message }) => message).join("\n"));
  return result.supergraphSdl;
}

export function startGateway(supergraphSdl: string, port?: number): Promise<Service> {
  process.env.APOLLO_TELEMETRY_DISABLED = "true";
  return serveLocally(
    new ApolloServer({ gateway: new ApolloGateway({ supergraphSdl }), stopOnTerminationSignals: false }),
    port,
  );
}
