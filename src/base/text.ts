export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** As people sort: Level 2 before Level 10, letter case aside. */
export const compareNaturally = new Intl.Collator("en", { numeric: true }).compare;

/** Letters that Unicode does not decompose into a base letter and an accent. */
const PLAIN_LETTERS: Record<string, string> = { ß: "ss", ø: "o", ł: "l", đ: "d", æ: "ae", œ: "oe", ı: "i", ς: "σ" };

/** Text with letter case and accents set aside. */
export function searchText(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.toLowerCase();
  const bare = text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, "");
  return bare.replace(/[ßøłđæœıς]/g, (letter) => PLAIN_LETTERS[letter] as string);
}
