import { closeSync, openSync, writeSync } from "node:fs";

const BASE64 = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";

/** Mulberry32: the same seed gives the same numbers on every machine. */
export function seeded(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

export const real = (value: number): string => (Number.isInteger(value) ? `${value}.` : String(value));

/** Writes numbered records to a file. A record is referred to by what `add` returns. */
export class StepWriter {
  readonly random: () => number;
  private readonly fd: number;
  private pending: string[] = [];
  private count = 0;

  constructor(path: string, seed: number) {
    this.random = seeded(seed);
    this.fd = openSync(path, "w");
    this.pending.push(
      "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('campus.ifc','2026-01-01T00:00:00',(''),(''),'','Plenum campus generator','');\nFILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;\n",
    );
  }

  add(name: string, parameters: string): string {
    if (this.pending.push(`#${++this.count}=${name}(${parameters});\n`) > 10_000) this.flush();
    return `#${this.count}`;
  }

  globalId(): string {
    return Array.from({ length: 22 }, (_, i) => BASE64[Math.floor(this.random() * (i ? 64 : 4))]).join("");
  }

  /** A record with a GlobalId; `rest` is what follows its name and description. */
  rooted(name: string, label: string | null, rest: string, globalId = this.globalId()): string {
    return this.add(name, `'${globalId}',$,${label === null ? "$" : `'${label}'`},$,${rest}`);
  }

  close(): void {
    this.pending.push("ENDSEC;\nEND-ISO-10303-21;\n");
    this.flush();
    closeSync(this.fd);
  }

  private flush(): void {
    writeSync(this.fd, this.pending.splice(0).join(""));
  }
}
