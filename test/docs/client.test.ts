import { readFileSync } from "node:fs";
import { ApolloClient, gql, HttpLink } from "@apollo/client";
import { isScalarType, isSpecifiedScalarType } from "graphql";
import { expect, it } from "vitest";
import { cache } from "../../examples/client/cache.js";
import { buildSchema } from "../../src/api/buildSchema.js";
import { pathOf, sample } from "../support/ifc.js";
import { useServer } from "../support/server.js";

const server = useServer();
const manual = readFileSync(pathOf("docs/clients.md"), "utf8");

it("the manual shows this cache, and knows all scalars and all kinds of entity", () => {
  const schema = buildSchema();
  const scalars = Object.values(schema.getTypeMap()).filter(
    (type) => isScalarType(type) && !isSpecifiedScalarType(type) && !type.name.includes("_"),
  );
  expect(manual).toContain(readFileSync(pathOf("examples/client/cache.ts"), "utf8"));
  expect(scalars.filter(({ name }) => !new RegExp(`${name}: "(string|unknown)"`).test(manual))).toEqual([]);
  expect(cache.config.possibleTypes.IfcEntity).toEqual(
    schema.getPossibleTypes(schema.getType("IfcEntity")).map(String).sort(),
  );
});

it("Apollo Client keeps what two queries ask of one asset, never mixes revisions, and joins pages", async () => {
  const site = await server.site();
  const client = new ApolloClient({ cache, link: new HttpLink({ uri: `${server.url}/graphql` }) });
  const ask = (text, variables?) => client.query({ query: gql(text), variables, fetchPolicy: "network-only" });
  const cached = (text) => client.readQuery({ query: gql(text) });

  const asset = (fields) => `{ element(id: "${site.id("CT-1")}") { ... on IfcEntity { id } asset { ${fields} } } }`;
  for (const field of ["serialNumber", "modelNumber"]) await ask(asset(field));
  expect(cached(asset("serialNumber modelNumber")).element.asset).toMatchObject({
    serialNumber: "004711",
    modelNumber: "AC-1200",
  });

  const current = (fields) => `{ model(id: "${site.project}/hvac") { id current { number ${fields} } } }`;
  for (const field of ["sha256", "schema"]) await ask(current(field));
  expect(cached(current("sha256 schema")).model.current.number).toBe(1);
  await server.load(`${site.project}/hvac`, sample("hvac-b"));
  await ask(current("schema"));
  expect(cached(current("sha256"))).toBeNull();

  const list = `query ($after: String) { elements(filter: { project: "${site.project}", classes: ["IfcValve"] }, first: 5, after: $after) {
    totalCount pageInfo { hasNextPage endCursor } nodes { id } } }`;
  await ask(list);
  while (cached(list).elements.pageInfo.hasNextPage)
    await ask(list, { after: cached(list).elements.pageInfo.endCursor });
  const { nodes, totalCount } = cached(list).elements;
  expect([new Set(nodes.map(({ id }) => id)).size, totalCount > 10]).toEqual([totalCount, true]);
});
