// Installs and builds whatever is missing or out of date. It runs before any package is there, so it is JavaScript.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

/** @param {string} path @returns {number} */
function changedAt(path) {
  if (!existsSync(path)) return 0;
  const stats = statSync(path);
  if (!stats.isDirectory()) return stats.mtimeMs;
  return Math.max(
    0,
    ...readdirSync(path)
      .filter((name) => !name.endsWith("-env.d.ts"))
      .map((name) => changedAt(join(path, name))),
  );
}

/** @param {string} made @param {string[]} sources */
const isStale = (made, sources) =>
  sources.some((source) => changedAt(join(root, source)) > changedAt(join(root, made)));

/** @param {string} what @param {string} command */
function run(what, command) {
  console.error(what);
  const { status, stdout, stderr } = spawnSync(command, { cwd: root, shell: true, encoding: "utf8" });
  if (status === 0) return;
  console.error(`${stdout}${stderr}\n\`${command}\` failed.`);
  process.exit(status ?? 1);
}

if (isStale("node_modules/.package-lock.json", ["package-lock.json"])) {
  run("Installing packages …", "npm ci --include=dev --ignore-scripts --no-audit --no-fund");
}
if (isStale("dist/.built", ["src", "tsconfig.json", "package-lock.json"]) || isStale("dist/web/index.html", ["web"])) {
  run("Building …", "node scripts/build.mjs");
}
