import { once } from "node:events";
import { createServer } from "node:net";
import { createServer as createTlsServer } from "node:tls";

const REQUESTS = {
  1: "HELLO",
  2: "GOODBYE",
  15: "RESET",
  16: "RUN",
  17: "BEGIN",
  18: "COMMIT",
  19: "ROLLBACK",
  63: "PULL",
  102: "ROUTE",
  106: "LOGON",
};
const [SUCCESS, IGNORED, FAILURE] = [0x70, 0x7e, 0x7f];

/** As much of PackStream as the answers need. */
function pack(value) {
  const sized = (marker, size) => Buffer.from([marker, size >> 8, size & 255]);
  if (typeof value === "number") return Buffer.from([value]);
  if (typeof value === "string") return Buffer.concat([sized(0xd1, Buffer.byteLength(value)), Buffer.from(value)]);
  if (Array.isArray(value)) return Buffer.concat([sized(0xd5, value.length), ...value.map(pack)]);
  return Buffer.concat([sized(0xd9, Object.keys(value).length), ...Object.entries(value).flat().map(pack)]);
}

function message(tag, ...fields) {
  const body = Buffer.concat([Buffer.from([0xb0 + fields.length, tag]), ...fields.map(pack)]);
  return Buffer.concat([Buffer.from([body.length >> 8, body.length & 255]), body, Buffer.alloc(2)]);
}

/**
 * A server on loopback that speaks Bolt 5.4 and answers every statement with no rows. `faults` holds, by request, what
 * happens to the next ones instead: a Neo4j status code, [code, message], or "hang up".
 */
export async function startBoltMock(faults = {}, tls?) {
  const [seen, sockets, silenced] = [[], new Set(), new Set()];
  function serve(socket) {
    sockets.add(socket.on("error", () => {}));
    let [pending, hasShaken, hasFailed] = [Buffer.alloc(0), false, false];
    function answer(request) {
      seen.push(request);
      hasFailed &&= request !== "RESET";
      if (request === "GOODBYE") return socket.end();
      if (hasFailed) return socket.write(message(IGNORED));
      const fault = faults[request]?.shift();
      if (fault === "hang up") return socket.destroy();
      hasFailed = Boolean(fault);
      const [code, text = "As the test asked."] = [fault].flat();
      if (fault) return socket.write(message(FAILURE, { code, message: text }));
      const servers = ["READ", "WRITE", "ROUTE"].map((role) => ({ role, addresses: [address] }));
      const details = {
        HELLO: { server: "Neo4j/5.26.0" },
        RUN: { fields: [] },
        ROUTE: { rt: { ttl: 100, db: "neo4j", servers } },
      };
      socket.write(message(SUCCESS, details[request] ?? {}));
    }
    socket.on("data", (bytes) => {
      if (silenced.has(socket)) return;
      if (!hasShaken) {
        hasShaken = true;
        return bytes[0] === 0x60 ? socket.write(Buffer.from([0, 0, 4, 5])) : socket.destroy();
      }
      // Each request of these tests fits one chunk.
      pending = Buffer.concat([pending, bytes]);
      while (pending.length >= 2 && pending.length >= pending.readUInt16BE() + 4 && !socket.destroyed) {
        answer(REQUESTS[pending[3]]);
        pending = pending.subarray(pending.readUInt16BE() + 4);
      }
    });
  }
  const server = (tls ? createTlsServer(tls, serve) : createServer(serve)).listen(0, "127.0.0.1");
  await once(server, "listening");
  const address = `127.0.0.1:${server.address().port}`;
  return {
    address,
    count: (request) => seen.filter((each) => each === request).length,
    /** As a firewall that has forgotten them. */
    silenceConnections() {
      for (const socket of sockets) silenced.add(socket);
    },
    stop() {
      for (const socket of sockets) socket.destroy();
      server.close();
    },
  };
}
