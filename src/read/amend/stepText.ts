import { createHash } from "node:crypto";

const TOKEN = /'(?:\\\\|\\S\\.|''|[^'])*'|\/\*.*?\*\/|[^'(),/]+|./gs;

/** The parameters in a record's brackets, each as it is spelt but for comments. */
export function splitParameters(text: string): string[] {
  const parameters = [""];
  let depth = 0;
  for (const token of text.match(TOKEN) ?? []) {
    if (token === ")") depth--;
    if (depth === 1 && token === ",") parameters.push("");
    else if (depth > 0 && !token.startsWith("/*")) parameters[parameters.length - 1] += token;
    if (token === "(") depth++;
  }
  return parameters.map((parameter) => parameter.replace(/^[\0- ]+|[\0- ]+$/g, ""));
}

const GLOBAL_ID_SIGNS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";

/** The same for the same seed, so that one set of edits always gives one file. 22 signs hold 132 bits, of which 128 are used. */
export function globalIdFrom(seed: string): string {
  const bytes = createHash("sha256").update(seed).digest().subarray(0, 22);
  return [...bytes].map((byte, index) => GLOBAL_ID_SIGNS[byte % (index ? 64 : 4)]).join("");
}
