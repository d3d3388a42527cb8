// Compiles the server and bundles the explorer into dist/.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { parse, print, visit } from "graphql";
import { build } from "vite";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
chmodSync("dist/cli/main.js", 0o755);

process.env.NODE_ENV = "production";
await build({
  root: "web",
  base: "./",
  configFile: false,
  logLevel: "error",
  worker: { format: "es" },
  build: { outDir: "../dist/web", emptyOutDir: true, reportCompressedSize: false },
});
// The server sends these to browsers that take gzip.
for (const name of readdirSync("dist/web/assets").filter((file) => /\.(js|css)$/.test(file))) {
  writeFileSync(`dist/web/assets/${name}.gz`, gzipSync(readFileSync(`dist/web/assets/${name}`)));
}
// Plain GraphQL tools refuse a schema that uses federation's directives without declaring them.
const plain = visit(parse(readFileSync("schema.graphql", "utf8")), {
  SchemaExtension: () => null,
  Directive: ({ name }) => (["key", "shareable"].includes(name.value) ? null : undefined),
});
writeFileSync("dist/web/schema.graphql", `${print(plain)}\n`);
writeFileSync("dist/.built", "");
