import { execFileSync } from "node:child_process";
import { installIfcTester } from "./install.js";

const VALIDATE = `
import json, sys, time, ifcopenshell, ifctester.ids
times, checks = [], []
for _ in range(int(sys.argv[3])):
    start = time.perf_counter()
    ids = ifctester.ids.open(sys.argv[2])
    file = ifcopenshell.open(sys.argv[1])
    opened = time.perf_counter()
    ids.validate(file)
    checks.append(1000 * (time.perf_counter() - opened))
    times.append(1000 * (time.perf_counter() - start))
print(json.dumps({"times": times, "checks": checks, "counts": [[len(s.applicable_entities), len(s.failed_entities)] for s in ids.specifications]}))
`;

/** Reads both files and checks, several times in one process. Gives the milliseconds of each run and of its check alone, and what applies and fails. */
export const runIfcTester = (
  model: string,
  ids: string,
  runs: number,
): { times: number[]; checks: number[]; counts: number[][] } =>
  JSON.parse(execFileSync(installIfcTester(), ["-c", VALIDATE, model, ids, String(runs)], { encoding: "utf8" }));
