import { counted, print } from "./terminal.js";

export interface SpecificationReport {
  name: string;
  passed: boolean;
  problem?: string | null;
  applicableCount: number;
  failureCount: number;
  failures: { file: string; line: number; label: string; globalId?: string; reasons: string[] }[];
}

export interface RequirementReport {
  name: string;
  title: string;
  warnings: string[];
  specifications: SpecificationReport[];
}

export const allPassed = (reports: RequirementReport[]): boolean =>
  reports.every(({ specifications }) => specifications.every(({ passed }) => passed));

export function printRequirementReport(
  { name, title, warnings, specifications }: RequirementReport,
  examples: number,
): void {
  print(
    `${name}: ${title}: ${specifications.filter(({ passed }) => passed).length} of ${counted(specifications.length, "specification")} met`,
  );
  for (const warning of warnings) print(`  Warning. ${warning}`);
  for (const { name: heading, passed, problem, applicableCount, failureCount, failures } of specifications) {
    print(
      `  ${passed ? "pass" : "FAIL"}  ${heading}: ${problem ?? (applicableCount ? `${applicableCount - failureCount} of ${applicableCount}` : "applies to nothing")}`,
    );
    const shown = failures.slice(0, examples);
    for (const { file, line, label, reasons } of shown) {
      print(`        ${file}:${line}: ${label}`);
      for (const reason of reasons) print(`          ${reason}`);
    }
    if (shown.length && failureCount > shown.length) print(`        and ${failureCount - shown.length} more`);
  }
}
