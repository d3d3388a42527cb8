/** Groups of digits may be set apart by spaces or apostrophes, and a unit may follow. */
export function numberPartsOf(text: string): { digits: string; unit?: string } | undefined {
  const plain = text
    .replace(/^'/, "")
    .replace(/[\uff0b-\uff19]/g, (wide) => wide.normalize("NFKC"))
    .replace("−", "-")
    .replace(/(?<=\d)[\s'’](?=\d{3})/g, "")
    .replace(/^\(([\d.,]+)\)$|^([\d.,]+)-$/, "-$1$2");
  const [, digits, unit] = /^([+-]?[\d.,]*\d[.,]?(?:e[+-]?\d+)?)\s*([^\d\s.,:+-].*)?$/i.exec(plain) ?? [];
  return digits ? { digits, unit } : undefined;
}

/** The decimal sign that a number shows; "either" for one such as 1.234. */
export function decimalSignIn(digits: string): "." | "," | "either" | undefined {
  const signs = digits.match(/[.,]/g) as ("." | ",")[] | null;
  const last = signs?.at(-1);
  if (!signs || !last) return undefined;
  if (signs.length > 1) return signs[0] !== last ? last : last === "." ? "," : ".";
  return /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(digits) ? "either" : last;
}

const WITH_POINT = /^[+-]?(\d*|\d{1,3}(,\d{2,3})*,\d{3})(\.\d*)?(e.*)?$/i;
const WITH_COMMA = /^[+-]?(\d*|\d{1,3}(\.\d{3})+)(,\d*)?(e.*)?$/i;

/** NaN if the digits do not fit the decimal sign. */
export function numberIn(digits: string, decimal: string): number {
  if (!(decimal === "." ? WITH_POINT : WITH_COMMA).test(digits)) return Number.NaN;
  return Number(digits.replaceAll(decimal === "." ? "," : ".", "").replace(",", "."));
}
