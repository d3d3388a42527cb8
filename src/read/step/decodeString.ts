import iconv from "iconv-lite";

/** What was wrong with a string that could be read all the same. */
export type TextFault = "raw UTF-8" | "raw Windows-1252" | "broken escape";

const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const LONE_SURROGATE = /[\ud800-\udbff](?![\udc00-\udfff])|(?<![\ud800-\udbff])[\udc00-\udfff]/g;
// One left-to-right pass: an S between two \X2\ runs must not be taken for \S\.
const ESCAPE =
  /''|\\\\|\\S\\(''|[ -~])|\\P([A-I])\\|\\X\\([0-9a-f]{2})|\\X2\\((?:[0-9a-f]{4}|\\X\\[0-9a-f]{2})*)(\\X0\\?)?|\\X4\\((?:[0-9a-f]{8})*)(\\X0\\?)?|\\/gi;

/** Decodes what stands between a string's quotes, given one character for each byte. */
export function decodeString(raw: string, report: (fault: TextFault) => void): string {
  // A line break in the file is not part of the text.
  let text = raw.replace(/[\r\n]/g, "");
  if (/[\x80-\xff]/.test(text)) {
    const bytes = Buffer.from(text, "latin1");
    try {
      text = strictUtf8.decode(bytes);
      report("raw UTF-8");
    } catch {
      text = iconv.decode(bytes, "windows-1252");
      report("raw Windows-1252");
    }
  }
  let page = 1;
  let broken = false;
  const decoded = text.replace(ESCAPE, (written: string, ...groups: (string | undefined)[]) => {
    const [shifted, pageLetter, byte, run2, end2, run4, end4] = groups;
    if (written === "''" || written === "\\\\") return written[0] as string;
    // Only hex digits may be in lower case: `C:\s\x` is a path.
    if (/^\\[spx]/.test(written) && !(end2 ?? end4)) {
      broken = true;
      return written.replace("''", "'");
    }
    if (shifted) return iconv.decode(Buffer.of(shifted.charCodeAt(0) + 128), `iso-8859-${page}`);
    if (pageLetter) {
      page = pageLetter.toUpperCase().charCodeAt(0) - 64;
      return "";
    }
    if (byte) return String.fromCharCode(Number.parseInt(byte, 16));
    const [run, end] = [run2 ?? run4, end2 ?? end4];
    if (run === undefined || end?.length !== 4 || run.includes("\\")) broken = true;
    if (!run && !end) return written;
    const points = (run?.match(run2 === undefined ? /.{8}/g : /\\X\\..|.{4}/gi) ?? []).map((hex) =>
      Number.parseInt(hex.replace(/\\X\\/i, ""), 16),
    );
    return points.map((point) => String.fromCodePoint(point > 0x10ffff ? 0xd800 : point)).join("");
  });
  const wellFormed = decoded.replace(LONE_SURROGATE, "\ufffd");
  if (broken || wellFormed !== decoded) report("broken escape");
  return wellFormed;
}
