import { createHash } from "node:crypto";

// Values as ISO 10303-21 spells them.

export const NO_VALUE = "$";

const hexOf = (text: string, digits: number) =>
  [...text].map((sign) => (sign.codePointAt(0) as number).toString(16).toUpperCase().padStart(digits, "0")).join("");

export function stepString(text: string | null | undefined): string {
  if (text === null || text === undefined) return NO_VALUE;
  const escaped = text
    .replace(/['\\]/g, "$&$&")
    .replace(/([\u{10000}-\u{10ffff}]+)|[^ -~\u{10000}-\u{10ffff}]+/gu, (run, wide) =>
      wide ? `\\X4\\${hexOf(run, 8)}\\X0\\` : `\\X2\\${hexOf(run, 4)}\\X0\\`,
    );
  return `'${escaped}'`;
}

/** A real always has its point: 5. and 1.E-7. */
export const stepNumber = (value: number, isWhole: boolean): string =>
  isWhole
    ? BigInt(Math.round(value)).toString()
    : String(value)
        .toUpperCase()
        .replace(/^(-?\d+)(?=E|$)/, "$1.");

export const stepList = (items: readonly string[]): string => `(${items.join(",")})`;

export const stepReferences = (instances: readonly number[]): string =>
  stepList(instances.map((instance) => `#${instance}`));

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
