import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { pathOf } from "./ifc.js";
import { clientOf } from "./server.js";

const MAIN = pathOf("dist/cli/main.js");
// Whatever the developer's shell points at must not be touched.
const CLEAN = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^NEO4J_|^PLENUM_(?!CACHE$|NEO4J_VERSION)/.test(name)),
);

/** Runs the built command to its end. */
export const plenum = (args, env = {}) =>
  new Promise((resolve) => {
    execFile(process.execPath, [MAIN, ...args], { env: { ...CLEAN, ...env } }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
  });

export const start = (args, env = {}) => spawn(process.execPath, [MAIN, ...args], { env: { ...CLEAN, ...env } });

/** Starts a server as a process, and waits for its greeting. */
export async function serve(args, env = {}, command = [MAIN, "serve", "--port", "0"]) {
  const child = spawn(process.execPath, [...command, ...args], { env: { ...CLEAN, ...env } });
  const exited = once(child, "exit").then(([code]) => code);
  let [stdout, stderr] = ["", ""];
  child.stderr.on("data", (chunk) => {
    stderr += chunk;
  });
  await new Promise((resolve, reject) => {
    child.stdout.on("data", (chunk) => {
      stdout += chunk;
      if (stdout.includes("Ctrl-C")) resolve(undefined);
    });
    exited.then(() => reject(new Error(`It did not start: ${stderr}`)));
  });
  return {
    ...clientOf(/http:\/\/[\d.]+:\d+/.exec(stdout)[0]),
    stdout,
    stderr: () => stderr,
    stop(signal = "SIGTERM") {
      child.kill(signal);
      return exited;
    },
  };
}
