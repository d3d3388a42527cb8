// The Neo4j that Plenum installs and starts itself.

export { DEFAULT_NEO4J_VERSION } from "./install.js";
export { LocalNeo4j } from "./LocalNeo4j.js";
