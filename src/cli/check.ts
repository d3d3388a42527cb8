import { closeSync, openSync } from "node:fs";
import { FileError, groupBy, readSettings, totalCountOf } from "../base/index.js";
import { checkModel, fileSource, readModel } from "../read/index.js";
import { checkReadable } from "./modelFiles.js";
import { counted, print, printJson } from "./terminal.js";

const [HAS_FINDINGS, UNREADABLE] = [1, 2];

async function reportOn(file: string, exampleCount: number) {
  checkReadable(file);
  const fd = openSync(file, "r");
  const model = await readModel(fileSource(fd), { limits: readSettings(process.env) }).finally(() => closeSync(fd));
  checkModel(model);
  const byCode = groupBy(model.findings.examples, ({ code }) => code);
  const findings = model.findings.counts.map(({ code, count }) => {
    const examples =
      byCode
        .get(code)
        ?.slice(0, exampleCount)
        .map(({ line, message, entity }) => ({ line, globalId: entity?.globalId, message })) ?? [];
    return { code, count, examples };
  });
  return { file, schema: model.schema, entities: model.entities.length, findings };
}

function printReport({ file, schema, entities, findings }: Awaited<ReturnType<typeof reportOn>>): void {
  const total = totalCountOf(findings);
  print(`${file}: ${schema}, ${counted(entities, "entity", "entities")}, ${counted(total, "finding")}`);
  for (const { code, count, examples } of findings) {
    print(`  ${code}: ${count}`);
    for (const { line, message } of examples) print(`    ${line ? `line ${line}: ` : ""}${message}`);
    if (examples.length && count > examples.length) print(`    and ${count - examples.length} more`);
  }
}

/** Needs no database. Exits with 0 for no findings, 1 for some, 2 if a file cannot be read. */
export async function check(files: string[], options: { json?: boolean; examples: number }): Promise<void> {
  const reports: object[] = [];
  let status = 0;
  for (const file of files) {
    try {
      const report = await reportOn(file, options.examples);
      if (report.findings.length) status = Math.max(status, HAS_FINDINGS);
      reports.push(report);
      if (!options.json) printReport(report);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (!code) throw error;
      const line = error instanceof FileError ? error.line : undefined;
      status = UNREADABLE;
      reports.push({ file, error: { code, message, line } });
      if (!options.json) print(`${file}${line ? `:${line}` : ""}: ${message} (${code})`);
    }
  }
  if (options.json) printJson(reports);
  process.exitCode = status;
}
