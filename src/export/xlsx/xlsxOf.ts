// The XLSX libraries for Node either hold the whole workbook or ignore back-pressure, so this writes the few parts itself.

import { batchesOf } from "../../base/index.js";
import { columnLetters } from "../../read/index.js";
import type { Cell, ColumnLook, Table } from "../table.js";
import { type ZipEntry, zipOf } from "../zip.js";
import { CELL_STYLES, styleOf } from "./cellStyles.js";
import { headerXml, rowWriter } from "./rowXml.js";
import { escaped, SharedTexts } from "./SharedTexts.js";

export const XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

/** Excel's own limit. */
const MAX_ROWS = 1_048_576;
/** Compressing each piece happens off the thread, which lets other requests in. */
const ROWS_AT_ONCE = 250;
const FASTEST_COMPRESSION = 1;
const PROLOG = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONSHIP = `${SCHEMAS}/officeDocument/2006/relationships`;

function columnXml(title: string, index: number, look: ColumnLook | undefined): string {
  const width = Math.min(48, Math.max(20, title.length + 3));
  const style = look ? ` style="${styleOf(look.format, look.isReadOnly)}"${look.isHidden ? ' hidden="1"' : ""}` : "";
  return `<col min="${index + 1}" max="${index + 1}" width="${width}" customWidth="1"${style}/>`;
}

async function* parts(tables: Table[]): AsyncGenerator<ZipEntry> {
  const names: string[] = [];
  const texts = new SharedTexts();
  for (const { name, header, looks, rows } of tables) {
    const batches = (async function* () {
      for await (const batch of rows) yield* batchesOf(batch, ROWS_AT_ONCE);
    })();
    const rowXml = rowWriter(header.length, looks, texts);
    let waiting: Cell[][] = [];
    async function* sheet(): AsyncGenerator<string> {
      const widths = header.map((title, index) => columnXml(title, index, looks?.[index]));
      const frozen =
        '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" state="frozen"/></sheetView></sheetViews>';
      yield `${PROLOG}<worksheet ${MAIN}>${frozen}<cols>${widths.join("")}</cols><sheetData>${headerXml(header, looks)}`;
      let count = 1;
      do {
        yield waiting
          .slice(0, MAX_ROWS - count)
          .map((cells, i) => rowXml(cells, count + i + 1))
          .join("");
        [waiting, count] = [waiting.slice(MAX_ROWS - count), Math.min(MAX_ROWS, count + waiting.length)];
        if (waiting.length) break;
        const next = await batches.next();
        if (next.done) break;
        waiting = next.value;
      } while (count <= MAX_ROWS);
      const filter = looks && count > 1 ? `<autoFilter ref="A1:${columnLetters(header.length - 1)}${count}"/>` : "";
      yield `</sheetData>${filter}</worksheet>`;
    }
    // Rows that do not fit go on in a sheet of their own.
    for (let part = 1; part === 1 || waiting.length; part++)
      yield [`xl/worksheets/sheet${names.push(part > 1 ? `${name} ${part}` : name)}.xml`, sheet()];
  }
  const each = (xml: (number: number, name: string) => string) => names.map((name, i) => xml(i + 1, name)).join("");
  const links = (xml: string) => [
    `${PROLOG}<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${xml}</Relationships>`,
  ];
  const link = (id: string, type: string, target: string) =>
    `<Relationship Id="${id}" Type="${RELATIONSHIP}/${type}" Target="${target}"/>`;
  const typed = (part: string, type: string) =>
    `<Override PartName="/xl/${part}.xml" ContentType="${XLSX_TYPE.replace(/sheet$/, type)}+xml"/>`;
  yield ["xl/sharedStrings.xml", [`${PROLOG}<sst ${MAIN}>${texts.xml()}</sst>`]];
  yield ["xl/styles.xml", [`${PROLOG}<styleSheet ${MAIN}>${CELL_STYLES}</styleSheet>`]];
  yield [
    "xl/workbook.xml",
    [
      `${PROLOG}<workbook ${MAIN} xmlns:r="${RELATIONSHIP}"><sheets>${each((n, name) => `<sheet name="${escaped(name)}" sheetId="${n}" r:id="rId${n}"/>`)}</sheets></workbook>`,
    ],
  ];
  yield [
    "xl/_rels/workbook.xml.rels",
    links(
      each((n) => link(`rId${n}`, "worksheet", `worksheets/sheet${n}.xml`)) +
        link("styles", "styles", "styles.xml") +
        link("texts", "sharedStrings", "sharedStrings.xml"),
    ),
  ];
  yield ["_rels/.rels", links(link("rId1", "officeDocument", "xl/workbook.xml"))];
  yield [
    "[Content_Types].xml",
    [
      `${PROLOG}<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>',
      `${typed("workbook", "sheet.main")}${typed("styles", "styles")}${typed("sharedStrings", "sharedStrings")}${each((n) => typed(`worksheets/sheet${n}`, "worksheet"))}</Types>`,
    ],
  ];
}

/** Streams a workbook with a sheet for each table. Text is always stored as text. */
export const xlsxOf = (tables: Table[]): AsyncGenerator<Buffer> => zipOf(parts(tables), FASTEST_COMPRESSION);
