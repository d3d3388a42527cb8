// Keeps a table of assets in step with a project, and writes asset numbers back. The table is a JSON file here.
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";

export interface Asset {
  name: string | null;
  space: { name: string | null } | null;
  asset: { assetIdentifier: string | null; serialNumber: string | null };
}

/** The cursor is saved with the rows, so a crash can only repeat a page. */
interface AssetTable {
  cursor: string | null;
  lastNumber: number;
  assets: Record<string, Asset>;
}

interface ChangesPage {
  elementChanges: {
    nodes: { elementId: string; element: Asset | null }[];
    pageInfo: { hasNextPage: boolean; endCursor: string };
  };
}

const CHANGES = `query ($project: ID!, $first: Int!, $after: String) {
  elementChanges(project: $project, filter: { asset: { maintainable: true }, distinct: true }, first: $first, after: $after) {
    nodes { elementId element { name space { name } asset { assetIdentifier serialNumber } } }
    pageInfo { hasNextPage endCursor }
  }
}`;

const NUMBER = `mutation ($edits: [EntityEditInput!]!) {
  entitiesEdit(edits: $edits, note: "Numbered by the asset system") { userErrors { code message } }
}`;

export interface SyncOptions {
  url: string;
  token?: string;
  project: string;
  file: string;
  pageSize?: number;
}

async function ask<Data>({ url, token }: SyncOptions, query: string, variables: object): Promise<Data> {
  const response = await fetch(`${url}/graphql`, {
    method: "POST",
    headers: { "content-type": "application/json", ...(token && { authorization: `Bearer ${token}` }) },
    body: JSON.stringify({ query, variables }),
  });
  const { data, errors } = (await response.json()) as { data: Data; errors?: { message: string }[] };
  if (errors) throw new Error(errors[0]?.message);
  return data;
}

function save(file: string, table: AssetTable): void {
  writeFileSync(`${file}.new`, JSON.stringify(table, null, 2));
  renameSync(`${file}.new`, file);
}

async function pull(options: SyncOptions, table: AssetTable): Promise<number> {
  const { project, pageSize = 500 } = options;
  for (let count = 0; ; ) {
    const { nodes, pageInfo } = (
      await ask<ChangesPage>(options, CHANGES, { project, first: pageSize, after: table.cursor })
    ).elementChanges;
    for (const { elementId, element } of nodes) {
      if (element) table.assets[elementId] = element;
      else delete table.assets[elementId];
    }
    table.cursor = pageInfo.endCursor;
    save(options.file, table);
    count += nodes.length;
    if (!pageInfo.hasNextPage) return count;
  }
}

/** With `expected: null`, a number that someone gave meanwhile is never overwritten. The next run then tries again. */
async function giveNumbers(options: SyncOptions, table: AssetTable): Promise<void> {
  const ids = Object.keys(table.assets).filter((id) => table.assets[id]?.asset.assetIdentifier === null);
  const edits = ids.slice(0, 10_000).map((id) => ({
    id,
    path: "asset.assetIdentifier",
    value: `A-${String(++table.lastNumber).padStart(5, "0")}`,
    expected: null,
  }));
  if (!edits.length) return;
  save(options.file, table);
  type Payload = { entitiesEdit: { userErrors: { code: string; message: string }[] } };
  const { userErrors } = (await ask<Payload>(options, NUMBER, { edits })).entitiesEdit;
  const fault = userErrors.find(({ code }) => code !== "STALE" && code !== "NOT_FOUND");
  if (fault) throw new Error(fault.message);
}

/** One run. Gives how many changes it read. */
export async function sync(options: SyncOptions): Promise<number> {
  const { file } = options;
  const table: AssetTable = existsSync(file)
    ? JSON.parse(readFileSync(file, "utf8"))
    : { cursor: null, lastNumber: 0, assets: {} };
  const count = await pull(options, table);
  await giveNumbers(options, table);
  return count + (await pull(options, table));
}
