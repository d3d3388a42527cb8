import { hostname } from "node:os";

/** The process that works on something. */
export interface Holder {
  host: string;
  pid: number;
  /** Milliseconds since it last said that it is alive. */
  silence: number;
}

export const thisProcess = () => ({ host: hostname(), pid: process.pid });

function processIsGone(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}

/** Containers can share a host name and not their processes, so a missing process counts only after a missed heartbeat. */
export const isLost = ({ silence, host, pid }: Holder, leaseMs: number) =>
  silence > leaseMs || (silence > 2 * HEARTBEAT_MS && host === hostname() && processIsGone(pid));

export const HEARTBEAT_MS = 1000;
