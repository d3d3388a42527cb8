import { closeSync, openSync, readFileSync } from "node:fs";
import { FileError, readSettings } from "../base/index.js";
import { emptinessOf } from "../model/index.js";
import { fileSource } from "../read/index.js";
import { type Ids, ModelChecker, openForChecking, readIds, type Specification } from "../requirements/index.js";
import { checkReadable } from "./modelFiles.js";
import type { RequirementReport, SpecificationReport } from "./requirementReport.js";
import { allPassed, printRequirementReport } from "./requirementReport.js";
import { printJson, say } from "./terminal.js";

const [UNMET, CANNOT_READ] = [1, 2];

/** Each file is checked with all the sets, and the files count together, as the models of a project do. */
async function reportsOn(
  files: string[],
  idsFiles: string[],
  reading: (file: string) => void,
): Promise<RequirementReport[]> {
  const limits = readSettings(process.env);
  const sets: Ids[] = [];
  for (const file of idsFiles) {
    reading(file);
    sets.push(await readIds(readFileSync(file), limits));
  }
  const specifications = sets.flatMap((set) => set.specifications);
  const tallies = new Map(
    specifications.map((each) => [each, { applicableCount: 0, failures: [] as SpecificationReport["failures"] }]),
  );
  for (const file of files) {
    reading(file);
    const fd = openSync(file, "r");
    const checker = new ModelChecker(
      await openForChecking(fileSource(fd), limits, specifications).finally(() => closeSync(fd)),
    );
    for (const [specification, tally] of tallies) {
      const { applicable, failures } = checker.check(specification);
      tally.applicableCount += applicable;
      for (const { candidate, reasons } of failures)
        tally.failures.push({
          file,
          line: candidate.line,
          label: candidate.label,
          globalId: candidate.entity?.globalId,
          reasons,
        });
    }
  }
  const reportOf = (specification: Specification): SpecificationReport => {
    const { applicableCount = 0, failures = [] } = tallies.get(specification) ?? {};
    const problem = emptinessOf(specification, applicableCount);
    return {
      name: specification.name,
      passed: !problem && !failures.length,
      problem,
      applicableCount,
      failureCount: failures.length,
      failures,
    };
  };
  return sets.map(({ title, warnings, specifications: own }, index) => ({
    name: idsFiles[index] as string,
    title,
    warnings,
    specifications: own.map(reportOf),
  }));
}

/** Needs no database. Exits with 0 if all is met, 1 if not, 2 if a file cannot be read. */
export async function checkAgainstIds(
  files: string[],
  options: { ids: string[]; json?: boolean; examples: number },
): Promise<void> {
  let file = "";
  try {
    const requirements = await reportsOn(files, options.ids, (next) => {
      file = next;
      checkReadable(next);
    });
    if (options.json) printJson({ passed: allPassed(requirements), requirements });
    else for (const report of requirements) printRequirementReport(report, options.examples);
    process.exitCode = allPassed(requirements) ? 0 : UNMET;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!code) throw error;
    const line = error instanceof FileError ? error.line : undefined;
    if (options.json) printJson({ passed: false, file, error: { code, message, line } });
    else say(`${file}${line ? `:${line}` : ""}: ${message} (${code})`);
    process.exitCode = CANNOT_READ;
  }
}
