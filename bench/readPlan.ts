import { existsSync } from "node:fs";
import { resolve } from "node:path";

const PARTS_FOR_FILES = ["read", "import"];

/** The parts to run, each with its files. Files go to the parts that are named just before them. `all` adds every other part. */
export function readPlan(args: string[], parts: string[]): Map<string, string[]> {
  const plan = new Map<string, string[]>();
  let files: string[] = [];
  for (const arg of args.length ? args : ["all"]) {
    const path = resolve(process.env.INIT_CWD ?? ".", arg);
    if (arg === "all") {
      for (const part of parts) if (!plan.has(part)) plan.set(part, []);
    } else if (parts.includes(arg)) {
      if (files.length) files = [];
      plan.set(arg, files);
    } else if (existsSync(path)) {
      if (!plan.size) for (const part of PARTS_FOR_FILES) plan.set(part, files);
      files.push(path);
    } else {
      console.error(`"${arg}" is no part and no file. The parts: all, ${parts.join(", ")}.`);
      process.exit(2);
    }
  }
  return plan;
}
