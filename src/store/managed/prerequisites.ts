import { spawnSync } from "node:child_process";
import { unique } from "../../base/index.js";
import type { InstallAdvice, OperatingSystem } from "../../system/index.js";

/** Why the local database cannot run, with the way on. */
export class SetupError extends Error {}

/** Installing Java and Maven would mend it. */
export class MissingTool extends SetupError {
  readonly advice: InstallAdvice;

  constructor(what: string, system: OperatingSystem, leastJava: number) {
    const advice = system.installAdvice(leastJava);
    super(
      [
        `Plenum runs its own Neo4j, and for that it needs ${what}. There are three ways on:`,
        `  1. Install Java and Maven${advice.byHand ? ` (${advice.byHand})` : ""}:`,
        ...advice.commands.map((command) => `       ${command}`),
        "  2. Run both in containers: docker compose up",
        "  3. Use a Neo4j that you have: set NEO4J_URI, NEO4J_USERNAME and NEO4J_PASSWORD",
      ].join("\n"),
    );
    this.advice = advice;
  }
}

export interface Java {
  command: string;
  home: string;
  /** Such as 17.0.15. */
  version: string;
  /** Whether it has the archive of its own classes that one of Neo4j's must build on. */
  hasBaseArchive: boolean;
}

export const isCalendarVersion = (version: string): boolean => Number.parseInt(version, 10) > 5;

/** The versions of Java that a version of Neo4j is made for. Later ones mostly work. */
export const javaVersionsFor = (neo4jVersion: string): [least: number, next: number] =>
  isCalendarVersion(neo4jVersion) ? [21, 25] : [17, 21];

function javaAt(system: OperatingSystem, command: string): Java | undefined {
  const told = system.answers.outputOf(command, ["-XshowSettings:properties", "-version"]) ?? "";
  const version = /version "([\d._]+)/.exec(told)?.[1];
  const home = /java\.home = (.*)/.exec(told)?.[1]?.trim() ?? "";
  return version === undefined ? undefined : { command, home, version, hasBaseArchive: /\bsharing\)/.test(told) };
}

/** The one in JAVA_HOME or on the PATH if it fits, else one from where installers put them. */
export function findJava(system: OperatingSystem, neo4jVersion: string, javaHome: string | undefined): Java {
  const supported = javaVersionsFor(neo4jVersion);
  const [least] = supported;
  const majorOf = ({ version }: Java) => Number.parseInt(version, 10);
  const seen: Java[] = [];
  for (const command of [...(javaHome ? [system.javaIn(javaHome)] : []), "java"]) {
    const java = javaAt(system, command);
    if (java && majorOf(java) >= least) return java;
    if (java) seen.push(java);
  }
  seen.push(...system.installedJavas().flatMap((command) => javaAt(system, command) ?? []));
  const fitting = seen.find((java) => supported.includes(majorOf(java))) ?? seen.find((java) => majorOf(java) >= least);
  if (fitting) return fitting;
  const found = seen.length
    ? `but found only ${unique(seen.map(({ version }) => version)).join(", ")}`
    : "which was not found";
  throw new MissingTool(`Java ${least} or later, ${found}`, system, least);
}

/** Runs `find` once more if the user agrees to install what it misses. */
export async function withOfferToInstall<Found>(
  find: () => Promise<Found>,
  confirm: ((question: string) => Promise<boolean>) | undefined,
): Promise<Found> {
  try {
    return await find();
  } catch (error) {
    if (!(error instanceof MissingTool) || !confirm) throw error;
    if (!(await confirm(`${error.message}\n\nRun the commands under 1 now?`)))
      throw new SetupError("Nothing was installed.");
    // The last one may fail for what is there already, so only looking again tells.
    for (const command of error.advice.commands) spawnSync(command, { shell: true, stdio: "inherit" });
    return find();
  }
}
