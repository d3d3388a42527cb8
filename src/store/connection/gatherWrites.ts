import { subscribe } from "node:diagnostics_channel";
import type { Socket } from "node:net";

const ports = new Set<number>();

function holdWritesUntilNextTick(socket: Socket): void {
  const write = socket.write.bind(socket) as (...args: unknown[]) => boolean;
  socket.write = (...args: unknown[]) => {
    if (!socket.writableCorked) {
      socket.cork();
      process.nextTick(() => socket.uncork());
    }
    return write(...args);
  };
}

/** The driver hands a statement to its socket 1,400 bytes at a time, and has no setting for that. One system call is much quicker. */
export function gatherWritesTo(port: number): void {
  if (!ports.size)
    subscribe("net.client.socket", (message) => {
      const { socket } = message as { socket: Socket };
      socket.once("connect", () => ports.has(socket.remotePort ?? 0) && holdWritesUntilNextTick(socket));
    });
  ports.add(port);
}
