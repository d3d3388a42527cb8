import { spawnSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { pathOf } from "./support/ifc.js";
import { scratchFolder } from "./support/neo4j.js";

it("the lint rule finds each way round the layout and the rights check", () => {
  const root = scratchFolder();
  const files = {
    "base/index.ts": 'export { a } from "../api/index.js";',
    "store/index.ts": "export const twice = 1;",
    "search/filter/tree.ts": "export type twice = 2;",
    "search/index.ts": 'import { keyOf } from "../base/keys.js";',
    "api/index.ts": 'import { readJob } from "../store/index.js";',
    "export/index.ts": 'import type { Database as D } from "../store/index.js";',
    "http/index.ts": 'import neo4j from "neo4j-driver"; import type { Revision } from "../store/index.js";',
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  const { status, stdout } = spawnSync(process.execPath, [pathOf("scripts/check-imports.mjs"), root], {
    encoding: "utf8",
  });
  rmSync(root, { recursive: true });
  expect([status, stdout.trim().split("\n").sort()]).toEqual([
    1,
    [
      /^api.index.ts reaches past the rights check/,
      /^base.index.ts .* base may not use api/,
      /^export.index.ts reaches past the rights check/,
      /^http.index.ts .* only the store may use the driver/,
      /^search.filter has no index/,
      /^search.index.ts .* go through base.index.js/,
      /^twice has two meanings/,
    ].map((pattern) => expect.stringMatching(pattern)),
  ]);
});
