#!/usr/bin/env node
import { program } from "./program.js";
import { say } from "./terminal.js";

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: "no such file or folder",
  EACCES: "permission denied",
  EISDIR: "is a folder",
  ENOSPC: "the disk is full",
};
const EXPECTED = ["InputError", "FileError", "DatabaseError", "UnitError", "SetupError"];

/** By name, so that the modules behind them need not be loaded. */
const isExpected = (error: object | null): boolean =>
  error !== null && (EXPECTED.includes(error.constructor.name) || isExpected(Object.getPrototypeOf(error)));

function describe(error: NodeJS.ErrnoException): string {
  const problem = FILE_PROBLEMS[error.code ?? ""];
  if (problem) return `${error.path ?? ""}: ${problem}`;
  return isExpected(error) ? error.message : (error.stack ?? String(error));
}

// A reader that stops early, as `head` does, is no failure.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
// graphql-js checks every type for a second copy of itself unless this is set; Plenum's own behaviour does not depend on it.
process.env.NODE_ENV ??= "production";

try {
  await program().parseAsync();
} catch (error) {
  say(`plenum: ${describe(error as Error)}`);
  process.exitCode = 1;
}
// A command that was cut short may still hold sockets, so the exit is explicit, once all output is out.
process.stdout.write("", () => process.stderr.write("", () => process.exit()));
