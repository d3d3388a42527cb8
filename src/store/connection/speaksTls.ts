import { connect } from "node:tls";

const TIMEOUT_MS = 3000;

/** A server that wants TLS just hangs up on a client without it, so the only way to know is to ask. Nothing is sent. */
export function speaksTls(uri: string): Promise<boolean> {
  const { hostname, port } = new URL(uri);
  return new Promise((resolve) => {
    const host = hostname.replace(/^\[|\]$/g, "");
    const socket = connect({ host, port: Number(port || 7687), rejectUnauthorized: false, timeout: TIMEOUT_MS });
    const answer = (speaks: boolean) => () => {
      socket.destroy();
      resolve(speaks);
    };
    socket.on("secureConnect", answer(true)).on("error", answer(false)).on("timeout", answer(false));
  });
}
