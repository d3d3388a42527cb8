import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { hasProcess, Neo4jProcess } from "../../src/store/managed/Neo4jProcess.js";
import { findJava, MissingTool, withOfferToInstall } from "../../src/store/managed/prerequisites.js";
import { OperatingSystem, REAL_ANSWERS } from "../../src/system/OperatingSystem.js";
import { localNeo4j, scratchFolder } from "../support/neo4j.js";

const HOMES = { linux: "/home/a", darwin: "/Users/a", win32: "C:\\Users\\a" };

/** `files` holds each file's text. That of a Java is its version. */
function faked(platform, files = {}, env = {}) {
  const separator = platform === "win32" ? "\\" : "/";
  const namesIn = (folder) => [
    ...new Set(
      Object.keys(files)
        .filter((path) => path.startsWith(folder + separator))
        .map((path) => path.slice(folder.length + 1).split(separator)[0]),
    ),
  ];
  return new OperatingSystem({
    platform,
    env: { ProgramFiles: "C:\\Program Files", ProgramData: "C:\\ProgramData", ...env },
    home: HOMES[platform],
    isRoot: false,
    outputOf: (command) => files[command] && `    java.home = somewhere\nopenjdk version "${files[command]}"`,
    textOf: (path) => files[path],
    namesIn,
    exists: (path) => path in files || namesIn(path).length > 0,
  });
}

describe("Java", () => {
  it.each([
    ["darwin", "/opt/homebrew/opt/openjdk@21/libexec/openjdk.jdk/Contents/Home/bin/java"],
    ["darwin", "/Library/Java/JavaVirtualMachines/temurin-21.jdk/Contents/Home/bin/java"],
    ["linux", "/usr/lib/jvm/java-21-openjdk-amd64/bin/java"],
    ["win32", "C:\\Program Files\\Eclipse Adoptium\\jdk-21.0.5.11-hotspot\\bin\\java.exe"],
    ["win32", "C:\\Users\\a\\scoop\\apps\\temurin21-jdk\\current\\bin\\java.exe"],
  ])("is found on %s at %s, past an old one on the PATH and in JAVA_HOME", (platform, path) => {
    const system = faked(platform, { java: "11.0.2", "/old/bin/java": "1.8.0_402", [path]: "21.0.5" });
    expect(findJava(system, "5.26.30", "/old").command).toBe(path);
  });

  it("is one that Neo4j is made for, where there is a choice", () => {
    const system = faked("linux", { "/usr/lib/jvm/a/bin/java": "25", "/usr/lib/jvm/b/bin/java": "17.0.1" });
    expect(["5.26.30", "2026.08.1"].map((version) => findJava(system, version, undefined).version)).toEqual([
      "17.0.1",
      "25",
    ]);
  });

  it.each([
    [
      "linux",
      { "/etc/os-release": "ID=ubuntu\nID_LIKE=debian\nVERSION_CODENAME=jammy" },
      "sudo apt-get install -y openjdk-21-jre-headless maven",
    ],
    ["linux", { "/etc/os-release": "ID=debian\nVERSION_CODENAME=bookworm" }, "openjdk-17-jre-headless"],
    ["linux", { "/etc/os-release": "ID=fedora" }, "sudo dnf install"],
    ["darwin", {}, "brew install openjdk@21 maven"],
    ["win32", { "C:\\bin\\choco.exe": "" }, "choco install -y temurin21 maven"],
    ["win32", {}, "winget install"],
  ])("that is missing on %s with %j brings the advice %s, and two other ways on", (platform, files, advice) => {
    const find = () =>
      findJava(faked(platform, { java: "11.0.2", ...files }, { PATH: "C:\\bin" }), "5.26.30", undefined);
    expect(find).toThrow(advice);
    expect(find).toThrow(/needs Java 17 or later, but found only 11.0.2[\s\S]*docker compose up[\s\S]*NEO4J_URI/);
  });

  it("is installed if the user agrees, and then looked for again", async () => {
    const folder = scratchFolder();
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const system = { installAdvice: () => ({ commands: [`echo 21 > "${join(folder, "java")}"`] }) };
    async function find() {
      if (!existsSync(join(folder, "java"))) throw new MissingTool("Java", system, 17);
      return "found";
    }
    await expect(withOfferToInstall(find, undefined)).rejects.toThrow("three ways on");
    await expect(withOfferToInstall(find, async () => false)).rejects.toThrow("Nothing was installed");
    expect(await withOfferToInstall(find, async () => true)).toBe("found");
  });
});

it("finds Maven on Windows before the PATH knows of it", () => {
  const path = "C:\\ProgramData\\chocolatey\\lib\\maven\\apache-maven-3.9.9\\bin\\mvn.cmd";
  expect(faked("win32", { [path]: "" }).maven()).toEqual({ command: `"${path}"`, shell: true });
});

it("prints a request as the user's shell takes it", () => {
  const command = (platform, env) => faked(platform, {}, env).postCommand("http://a", JSON.stringify({ q: '"x"' }));
  const posix = String.raw`curl http://a -H 'content-type: application/json' -d '{"q":"\"x\""}'`;
  expect([command("darwin", {}), command("win32", { MSYSTEM: "MINGW64" })]).toEqual([posix, posix]);
  expect(command("win32", { PSModulePath: "C:\\Users\\a\\Documents\\PowerShell\\Modules" })).toMatch(
    /^Invoke-RestMethod .* -Body '\{"q"/,
  );
  expect(command("win32", {})).toContain(String.raw`-d "{\"q\":\"\\\"x\\\"\"}"`);
});

describe.runIf(process.platform === "linux")("with Windows' answers", () => {
  /** Real processes, seen as Windows shows them, and a Java with no archive of its own classes. */
  const windows = (tellsCommandLines = true) =>
    Object.assign(
      new OperatingSystem({
        ...REAL_ANSWERS,
        platform: "win32",
        outputOf(command, args) {
          if (command !== "powershell.exe") return REAL_ANSWERS.outputOf(command, ["-Xshare:off", ...args]);
          return tellsCommandLines
            ? (REAL_ANSWERS.textOf(`/proc/${/ProcessId=(\d+)/.exec(args.at(-1))[1]}/cmdline`) ?? "")
            : undefined;
        },
      }),
      { javaIn: (home, tool = "java") => join(home, "bin", tool), maven: () => new OperatingSystem().maven() },
    );

  async function folderWithStranger() {
    const folder = scratchFolder();
    const stranger = spawn(process.execPath, ["-e", "setInterval(() => {}, 1000)"]);
    await once(stranger, "spawn");
    onTestFinished(() => {
      stranger.kill();
      rmSync(folder, { recursive: true });
    });
    return { folder, stranger, running: { pid: stranger.pid, port: 1, mark: "-Dplenum.run=0" } };
  }

  it.each([true, false])(
    "a program that now has Neo4j's process id is neither adopted nor killed (command lines: %s)",
    async (tells) => {
      const { folder, stranger, running } = await folderWithStranger();
      writeFileSync(join(folder, "running.json"), JSON.stringify(running));
      expect(await Neo4jProcess.find(folder, windows(tells))).toBeUndefined();
      await new Neo4jProcess(running, folder, windows(tells)).kill();
      expect([stranger.signalCode, hasProcess(stranger.pid)]).toEqual([null, true]);
    },
  );

  it("Neo4j starts with no class archive, stops in good order with no signal, and leaves no record", async ({
    skip,
  }) => {
    const { folder, running } = await folderWithStranger();
    const neo4j = localNeo4j(folder, { system: windows() });
    const record = join(neo4j.home, "running.json");
    writeFileSync(record, JSON.stringify(running));
    await neo4j.start();
    const { pid, obeysStopFile } = JSON.parse(readFileSync(record, "utf8"));
    const commandLine = readFileSync(`/proc/${pid}/cmdline`, "utf8");
    await neo4j.stop();
    expect([/Archive/.test(commandLine), existsSync(record), hasProcess(pid), hasProcess(running.pid)]).toEqual([
      false,
      false,
      false,
      true,
    ]);
    skip(!obeysStopFile, "this Java has no compiler");
    expect(readFileSync(join(neo4j.home, "console.log"), "utf8")).toContain("Stopped.");
  });
});
