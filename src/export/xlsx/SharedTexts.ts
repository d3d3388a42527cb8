const UNSAFE = /[^\t\n -\ufffd]|_x|[&<>"]/i;

/** XML cannot hold control characters; Excel spells them _x0001_, and so text that looks like that needs escaping too. */
export function escaped(text: string): string {
  if (!UNSAFE.test(text)) return text;
  return text
    .replace(
      /[^\t\n -\ufffd]|_(?=x[\da-f]{4}_)/gi,
      (sign) => `_x${sign.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`,
    )
    .replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

export const textXml = (text: string): string => `<t xml:space="preserve">${escaped(text)}</t>`;

const MAX_SHARED_BYTES = 4 * 2 ** 20;
const BYTES_PER_ENTRY = 60;
const RECENT_TEXTS = 10_000;

/** A workbook's table of texts that cells refer to by number. It takes only those that repeat, and only so many. */
export class SharedTexts {
  private readonly numbers = new Map<string, number>();
  private readonly seenOnce = new Set<string>();
  private bytes = 0;

  /** Undefined for a text that its cell has to hold itself. */
  numberOf(text: string): number | undefined {
    const known = this.numbers.get(text);
    if (known !== undefined || text.length > 255 || this.bytes > MAX_SHARED_BYTES) return known;
    if (this.seenOnce.delete(text)) {
      this.bytes += text.length + BYTES_PER_ENTRY;
      return this.numbers.set(text, this.numbers.size).size - 1;
    }
    if (this.seenOnce.size === RECENT_TEXTS) this.seenOnce.clear();
    this.seenOnce.add(text);
    return undefined;
  }

  xml(): string {
    return [...this.numbers.keys()].map((text) => `<si>${textXml(text)}</si>`).join("");
  }
}
