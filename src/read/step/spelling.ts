// Values as ISO 10303-21 spells them.

export const NO_VALUE = "$";

const hexOf = (text: string, digits: number) =>
  [...text].map((sign) => (sign.codePointAt(0) as number).toString(16).toUpperCase().padStart(digits, "0")).join("");

export function stepString(text: string | null | undefined): string {
  if (text === null || text === undefined) return NO_VALUE;
  if (/^[ -&(-[\]-~]*$/.test(text)) return `'${text}'`;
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
