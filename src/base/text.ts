export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** As people sort: Level 2 before Level 10, letter case aside. */
export const compareNaturally = new Intl.Collator("en", { numeric: true }).compare;

const isAscii = (text: string) => /^[ -~]*$/.test(text);

/** Letters that Unicode does not decompose into a base letter and an accent. */
const PLAIN_LETTERS: Record<string, string> = { ß: "ss", ø: "o", ł: "l", đ: "d", æ: "ae", œ: "oe", ı: "i", ς: "σ" };

/** Text with letter case and accents set aside. */
export function searchText(text: string): string {
  if (isAscii(text)) return text.toLowerCase();
  const bare = text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, "");
  return bare.replace(/[ßøłđæœıς]/g, (letter) => PLAIN_LETTERS[letter] as string);
}

/**
 * Small letters that are not what their own capital turns back into: a Greek word ends in ς, ß becomes SS, and
 * Turkish has an i with a dot and one without.
 */
export const CASE_TWINS = [
  ["ς", "σ"],
  ["ß", "ss"],
  ["\u00b5", "\u03bc"],
  ["ı", "i"],
  ["i\u0307", "i"],
] as const;

/** Equal for texts that differ only in letter case. */
export function foldCase(text: string): string {
  const small = text.toLowerCase();
  return isAscii(small) ? small : CASE_TWINS.reduce((folded, [twin, plain]) => folded.replaceAll(twin, plain), small);
}
