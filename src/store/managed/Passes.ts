import { randomBytes } from "node:crypto";
import { mkdirSync, readdirSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { hasProcess } from "./Neo4jProcess.js";

/** A process id may have passed to another program, so a pass also has to be renewed. */
const VALID_MS = 60_000;

/** Which processes use one Neo4j: each holds a file in a folder. */
export class Passes {
  private readonly own: string;

  constructor(private readonly folder: string) {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    this.own = join(folder, `${process.pid}-${randomBytes(4).toString("hex")}`);
  }

  renew(): void {
    writeFileSync(this.own, "", { flag: "a" });
    utimesSync(this.own, new Date(), new Date());
  }

  giveUp(): void {
    rmSync(this.own, { force: true });
  }

  areOthersHeld(): boolean {
    const others = readdirSync(this.folder).filter((name) => join(this.folder, name) !== this.own);
    const lapsed = others.filter((name) => {
      const renewedAt = statSync(join(this.folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
      return !hasProcess(Number.parseInt(name, 10)) || Date.now() - renewedAt > VALID_MS;
    });
    for (const name of lapsed) rmSync(join(this.folder, name), { force: true });
    return others.length > lapsed.length;
  }
}
