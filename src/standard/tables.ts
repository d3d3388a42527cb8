import { readFileSync } from "node:fs";

/** Oldest first. */
export const SCHEMA_VERSIONS = ["IFC2X3", "IFC4", "IFC4X1", "IFC4X2", "IFC4X3"] as const;
export type SchemaVersion = (typeof SCHEMA_VERSIONS)[number];

/** The version whose tables read a header's schema name; null for a family that we do not know. */
export function schemaVersionOf(identifier: string): SchemaVersion | null {
  const name = identifier.trim().toUpperCase();
  // IFC2x and IFC2x2 lay out everything that we read as IFC2X3 does.
  if (/^IFC2X[23]?(_\w+)?$/.test(name)) return "IFC2X3";
  const family = /^(IFC4(?:X[123])?)(?:[_ -]?(?:ADD|RC|TC|DEV|FINAL)\w*)?$/.exec(name)?.[1];
  return SCHEMA_VERSIONS.find((version) => version === family) ?? null;
}

/** The rows of a file that scripts/generate-tables.py wrote. */
export function readTable<Row>(name: string): [string, Row][] {
  const file = new URL(`../../data/standard/${name}.json`, import.meta.url);
  return Object.entries(JSON.parse(readFileSync(file, "utf8")) as Record<string, Row>);
}
