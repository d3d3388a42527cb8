import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import neo4j from "neo4j-driver";

const withIntegers = (_, value) => (value?.integer === undefined ? value : neo4j.int(value.integer));

/**
 * Replaces all nodes by those that a release wrote. The file is gzipped JSON: `nodes` as [labels, properties], and `edges` as
 * [index of a node, type, index of a node, properties]. An integer is `{ "integer": "7" }`.
 */
export async function dumpedStore({ uri, username, password }, path) {
  const { nodes, edges } = JSON.parse(gunzipSync(readFileSync(path)), withIntegers);
  const driver = neo4j.driver(uri, neo4j.auth.basic(username, password));
  try {
    await driver.executeQuery("MATCH (node) DETACH DELETE node");
    await driver.executeQuery(
      `UNWIND $nodes AS row CREATE (node:$(row[0])) SET node = row[1]
      WITH collect(node) AS nodes UNWIND $edges AS row
      WITH nodes[toInteger(row[0])] AS from, nodes[toInteger(row[2])] AS to, row
      CREATE (from)-[edge:$(row[1])]->(to) SET edge = row[3]`,
      { nodes, edges },
    );
  } finally {
    await driver.close();
  }
}
