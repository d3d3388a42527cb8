import { stringify } from "csv-stringify/sync";
import { looksLikeFormula, type Table } from "./table.js";

const OPTIONS = {
  record_delimiter: "\r\n",
  quoted_match: /[\r\n;\t]/,
  cast: {
    string: (text: string) => (looksLikeFormula(text.replace(/^'+/, "")) ? `'${text}` : text),
    boolean: (value: boolean) => (value ? "TRUE" : "FALSE"),
  },
};

/** Excel takes CSV for UTF-8 only if it starts with a byte-order mark. */
export async function* csvOf({ header, rows }: Table): AsyncGenerator<string> {
  yield `\ufeff${stringify([header], OPTIONS)}`;
  for await (const batch of rows) yield stringify(batch, OPTIONS);
}
