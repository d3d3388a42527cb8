// All that differs between Linux, macOS and Windows.

import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { posix, win32 } from "node:path";
import type { Environment } from "../base/index.js";

/** What a system is asked. Each answer is undefined where it cannot be had. */
export interface SystemAnswers {
  platform: NodeJS.Platform;
  env: Environment;
  home: string;
  isRoot: boolean;
  /** Standard output and standard error of a command that succeeded. */
  outputOf(command: string, args: string[]): string | undefined;
  textOf(path: string): string | undefined;
  namesIn(folder: string): string[] | undefined;
  exists(path: string): boolean;
}

function unlessItFails<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export const REAL_ANSWERS: SystemAnswers = {
  platform: process.platform,
  env: process.env,
  home: homedir(),
  isRoot: process.getuid?.() === 0,
  outputOf(command, args) {
    const { status, stdout, stderr } = spawnSync(command, args, {
      encoding: "utf8",
      windowsHide: true,
      timeout: 20_000,
    });
    return status === 0 ? stdout + stderr : undefined;
  },
  textOf: (path) => unlessItFails(() => readFileSync(path, "utf8")),
  namesIn: (folder) => unlessItFails(() => readdirSync(folder)),
  exists: existsSync,
};

/** Where installers put Java. A `*` stands for any name, or for the rest of one. */
const JAVA_HOMES = {
  linux: ["/usr/lib/jvm/*", "/usr/java/*", "/opt/java/*", "~/.sdkman/candidates/java/*", "~/.jdks/*"],
  darwin: [
    "/opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home",
    "/usr/local/opt/openjdk*/libexec/openjdk.jdk/Contents/Home",
    "/Library/Java/JavaVirtualMachines/*/Contents/Home",
    "~/Library/Java/JavaVirtualMachines/*/Contents/Home",
    "~/.sdkman/candidates/java/*",
  ],
  win32: [
    ...["Eclipse Adoptium", "Microsoft", "Java", "Zulu", "Amazon Corretto"].map((maker) => `%ProgramFiles%/${maker}/*`),
    "%LOCALAPPDATA%/Programs/Eclipse Adoptium/*",
    "~/scoop/apps/temurin*/current",
    "~/.jdks/*",
  ],
};

/** An installer changes the PATH only for shells that are opened later. */
const MAVEN_FOLDERS = [
  "%ProgramData%/chocolatey/lib/maven/apache-maven*/bin",
  "~/scoop/apps/maven/current/bin",
  "/opt/homebrew/bin",
];

export interface InstallAdvice {
  /** To be run one after the other. */
  commands: string[];
  /** What no command does here. */
  byHand?: string;
}

export class OperatingSystem {
  private readonly isWindows: boolean;
  private readonly path: typeof posix;

  constructor(readonly answers: SystemAnswers = REAL_ANSWERS) {
    this.isWindows = answers.platform === "win32";
    this.path = this.isWindows ? win32 : posix;
  }

  /** On Windows, any signal ends a process on the spot. */
  get hasGentleSignal(): boolean {
    return !this.isWindows;
  }

  /** Windows has to start PowerShell for it, which takes a second. */
  get tellsCommandLinesQuickly(): boolean {
    return !this.isWindows;
  }

  /** Empty for a process that has ended. */
  commandLineOf(pid: number): string | undefined {
    const { platform, outputOf, textOf } = this.answers;
    if (platform === "linux") return textOf(`/proc/${pid}/cmdline`);
    if (!this.isWindows) return outputOf("ps", ["-ww", "-o", "command=", "-p", String(pid)])?.trim();
    const script = `(Get-CimInstance Win32_Process -Filter 'ProcessId=${pid}').CommandLine`;
    return outputOf("powershell.exe", ["-NoProfile", "-NonInteractive", "-Command", script])?.trim();
  }

  private foldersLike(pattern: string): string[] {
    const { env, home, namesIn, exists } = this.answers;
    const [root = "", ...names] = pattern.split("/");
    const start = root === "~" ? home : root ? env[root.slice(1, -1)] : "/";
    let folders = start ? [start] : [];
    for (const name of names) {
      const fitting = (folder: string) =>
        name.endsWith("*") ? (namesIn(folder) ?? []).filter((each) => each.startsWith(name.slice(0, -1))) : [name];
      folders = folders.flatMap((folder) => fitting(folder).map((each) => this.path.join(folder, each)));
    }
    return folders.filter(exists);
  }

  javaIn(home: string, tool = "java"): string {
    return this.path.join(home, "bin", this.isWindows ? `${tool}.exe` : tool);
  }

  installedJavas(): string[] {
    const { platform } = this.answers;
    const patterns = JAVA_HOMES[platform === "darwin" || platform === "win32" ? platform : "linux"];
    const homes = patterns.flatMap((pattern) => this.foldersLike(pattern));
    return homes.map((home) => this.javaIn(home)).filter(this.answers.exists);
  }

  private programNamed(name: string, elsewhere: string[] = []): string | undefined {
    const folders = [...(this.answers.env.PATH ?? "").split(this.path.delimiter), ...elsewhere].filter(Boolean);
    const names = this.isWindows ? [`${name}.exe`, `${name}.cmd`] : [name];
    return folders.flatMap((folder) => names.map((each) => this.path.join(folder, each))).find(this.answers.exists);
  }

  /** On Windows it is a script, which only a shell starts. */
  maven(): { command: string; shell: boolean } | undefined {
    const found = this.programNamed(
      "mvn",
      MAVEN_FOLDERS.flatMap((pattern) => this.foldersLike(pattern)),
    );
    return found === undefined ? undefined : { command: this.isWindows ? `"${found}"` : found, shell: this.isWindows };
  }

  /** For Java of at least this version, and Maven. */
  installAdvice(leastJava: number): InstallAdvice {
    const has = (name: string) => this.programNamed(name) !== undefined;
    if (this.answers.platform === "darwin")
      return {
        commands: ["brew install openjdk@21 maven"],
        byHand: has("brew") ? undefined : "first install Homebrew from brew.sh",
      };
    if (!this.isWindows)
      return {
        commands: this.linuxCommands(leastJava).map((command) => (this.answers.isRoot ? command : `sudo ${command}`)),
      };
    if (has("scoop")) return { commands: ["scoop bucket add java", "scoop install temurin21-jdk maven"] };
    if (has("choco")) return { commands: ["choco install -y temurin21 maven"], byHand: "as an administrator" };
    return {
      commands: ["winget install EclipseAdoptium.Temurin.21.JDK"],
      byHand: "and Maven as maven.apache.org/install.html says",
    };
  }

  private linuxCommands(leastJava: number): string[] {
    const release = this.answers.textOf("/etc/os-release") ?? "";
    const isLike = (name: string) => new RegExp(`^ID(_LIKE)?=.*${name}`, "m").test(release);
    if (isLike("debian") || isLike("ubuntu")) {
      // The default Java may be too old. Debian has one version in each release, and Ubuntu several.
      const has17 = /^VERSION_CODENAME="?(bullseye|bookworm)/m.test(release) && leastJava <= 17;
      return ["apt-get update", `apt-get install -y openjdk-${has17 ? 17 : 21}-jre-headless maven`];
    }
    if (isLike("alpine")) return ["apk add openjdk21-jre-headless maven"];
    if (isLike("arch")) return ["pacman -S jre21-openjdk-headless maven"];
    return [`${isLike("suse") ? "zypper" : "dnf"} install -y java-21-openjdk-headless maven`];
  }

  /** npm runs scripts through cmd, so the user's own shell shows only in what it left in the environment. */
  private get shell(): "posix" | "powershell" | "cmd" {
    const { SHELL, MSYSTEM, PSModulePath = "" } = this.answers.env;
    if (!this.isWindows || SHELL || MSYSTEM) return "posix";
    return PSModulePath.toLowerCase().includes(this.answers.home.toLowerCase()) ? "powershell" : "cmd";
  }

  /** A command that posts JSON and shows the answer. The JSON must hold no single quote. */
  postCommand(url: string, json: string): string {
    if (this.shell === "powershell")
      return `Invoke-RestMethod ${url} -Method Post -ContentType application/json -Body '${json}' | ConvertTo-Json -Depth 20`;
    if (this.shell === "posix") return `curl ${url} -H 'content-type: application/json' -d '${json}'`;
    // A Windows program takes \" for a quote, and doubles the backslashes before one.
    return `curl ${url} -H "content-type: application/json" -d "${json.replace(/(\\*)"/g, '$1$1\\"')}"`;
  }
}
