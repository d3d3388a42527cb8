import { fetchRoute, savedToken } from "./server";

const COOKIE_SECONDS = 10;
/** Browsers drop a cookie of over 4 kB. */
const FITS_COOKIE = /^[\w.~+/=-]{1,3800}$/;

async function saveFromMemory(path: string, fileName: string): Promise<void> {
  const href = URL.createObjectURL(await (await fetchRoute(path)).blob());
  Object.assign(document.createElement("a"), { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Lets the browser stream a file to disk. It tells nothing of a download that has begun, so only a refusal is reported. */
export function download(path: string, fileName: string, refused: (reason: string) => void): void {
  const [token, url] = [savedToken(), new URL(path, location.href)];
  if (token && !FITS_COOKIE.test(token)) {
    saveFromMemory(path, fileName).catch((error: Error) => refused(error.message));
    return;
  }
  const secure = url.protocol === "https:" ? "; Secure" : "";
  const cookie = `plenum-download=${token}; Path=${url.pathname}; Max-Age=${COOKIE_SECONDS}; SameSite=Strict${secure}`;
  // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API is missing on plain HTTP.
  if (token) document.cookie = cookie;
  const frame = Object.assign(document.createElement("iframe"), { hidden: true, src: url.href });
  // A file never loads in the frame, and a refusal does.
  frame.onload = () => {
    const answer = frame.contentDocument?.querySelector("pre")?.textContent ?? "";
    const message = /"message":("(?:[^"\\]|\\.)*")/.exec(answer)?.[1];
    refused(message ? JSON.parse(message) : "The server did not send the file.");
    frame.remove();
  };
  document.body.append(frame);
}
