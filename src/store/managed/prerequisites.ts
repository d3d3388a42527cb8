import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";

/** Why the local database cannot run, with the way on. */
export class SetupError extends Error {}

function installCommand(): string {
  if (process.platform === "darwin") return "brew install openjdk@21 maven";
  if (process.platform === "win32") return "choco install temurin21 maven";
  if (existsSync("/etc/debian_version")) return "sudo apt-get install default-jre-headless maven";
  if (existsSync("/etc/alpine-release")) return "sudo apk add openjdk21-jre-headless maven";
  if (existsSync("/etc/arch-release")) return "sudo pacman -S jre21-openjdk-headless maven";
  return "sudo dnf install java-21-openjdk-headless maven";
}

export const missing = (what: string): SetupError =>
  new SetupError(
    [
      `Plenum runs its own Neo4j, and for that it needs ${what}. There are three ways on:`,
      `  1. Install Java and Maven: ${installCommand()}`,
      "  2. Run both in containers: docker compose up",
      "  3. Use a Neo4j that you have: set NEO4J_URI, NEO4J_USERNAME and NEO4J_PASSWORD",
    ].join("\n"),
  );

export interface Java {
  command: string;
  /** Such as 17.0.15. */
  version: string;
}

/** From JAVA_HOME if that is set, else from the PATH. */
export function findJava(home: string | undefined, least: number): Java {
  const command = home ? join(home, "bin", "java") : "java";
  const version = /version "([\d._]+)/.exec(String(spawnSync(command, ["-version"]).stderr))?.[1];
  if (!version) throw missing(`Java ${least} or later, which was not found${home ? " in JAVA_HOME" : ""}`);
  if (Number.parseInt(version, 10) < least) throw missing(`Java ${least} or later, but found ${version}`);
  return { command, version };
}
