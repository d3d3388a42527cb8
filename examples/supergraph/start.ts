// npm run supergraph [-- PORT]: Plenum with the sample project, a work-order subgraph, and Apollo Gateway before both.
import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { compose, startGateway } from "./gateway.js";
import { startWorkOrders } from "./workOrders.js";

const data = mkdtempSync(join(tmpdir(), "plenum-supergraph-"));
const main = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const plenum = spawn(process.execPath, [main, "serve", "--port", "0", "--data", data], {
  stdio: ["ignore", "pipe", "inherit"],
});
plenum.on("exit", (code) => {
  rmSync(data, { recursive: true, force: true });
  process.exit(process.exitCode ?? code ?? 1);
});
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => plenum.kill());

async function startAround(url: string): Promise<void> {
  const workOrders = await startWorkOrders();
  const gateway = await startGateway(
    await compose({ plenum: url, workOrders: workOrders.url }),
    Number(process.argv[2] ?? 4001),
  );
  const query = "{ workOrders(status: OPEN) { title element { name storey { name } parts { nodes { name } } } } }";
  console.log(
    `The supergraph is running at ${gateway.url}\n\nTry this, to go from the work orders to what they are about:`,
  );
  console.log(
    `  curl ${gateway.url} -H 'content-type: application/json' -d '${JSON.stringify({ query })}'\n\nStop with Ctrl-C.`,
  );
}

createInterface({ input: plenum.stdout }).on("line", (line) => {
  const url = /^GraphQL: +(\S+)/.exec(line)?.[1];
  if (!url) return;
  startAround(url).catch((error: Error) => {
    console.error(error.message);
    process.exitCode = 1;
    plenum.kill();
  });
});
