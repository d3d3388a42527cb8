// The XLSX libraries for Node either hold the whole workbook or ignore back-pressure, so this writes the few parts itself.
import { type Cell, looksLikeFormula, type Table } from "./table.js";
import { type ZipEntry, zipOf } from "./zip.js";

export const XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

/** Excel's own limits. */
const [MAX_ROWS, MAX_CELL_LENGTH] = [1_048_576, 32_767];
const [HEADER_STYLE, TEXT_STYLE, QUOTED_STYLE] = [1, 2, 3];
const PROLOG = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONSHIP = `${SCHEMAS}/officeDocument/2006/relationships`;

const STYLES = `${PROLOG}<styleSheet ${MAIN}>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>
<cellXfs count="4"><xf/><xf numFmtId="49" fontId="1" applyFont="1" applyNumberFormat="1"/><xf numFmtId="49" applyNumberFormat="1"/>
<xf numFmtId="49" applyNumberFormat="1" quotePrefix="1"/></cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`;

/** XML cannot hold control characters; Excel spells them _x0001_, and so text that looks like that needs escaping too. */
const escaped = (text: string) =>
  text
    .replace(
      /[^\t\n -\ufffd]|_(?=x[\da-f]{4}_)/gi,
      (sign) => `_x${sign.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`,
    )
    .replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

const columnName = (index: number): string =>
  (index >= 26 ? columnName(Math.floor(index / 26) - 1) : "") + String.fromCharCode(65 + (index % 26));

function rowXml(cells: Cell[], number: number): string {
  const xml = cells.map((cell, index) => {
    const at = `r="${columnName(index)}${number}"`;
    if (cell === null) return "";
    if (typeof cell !== "string")
      return `<c ${at}${typeof cell === "boolean" ? ' t="b"' : ""}><v>${Number(cell)}</v></c>`;
    const text = cell.length > MAX_CELL_LENGTH ? `${cell.slice(0, MAX_CELL_LENGTH - 1)}…` : cell;
    const style = number === 1 ? HEADER_STYLE : looksLikeFormula(text) ? QUOTED_STYLE : TEXT_STYLE;
    return `<c ${at} s="${style}" t="inlineStr"><is><t xml:space="preserve">${escaped(text)}</t></is></c>`;
  });
  return `<row r="${number}">${xml.join("")}</row>`;
}

async function* parts(tables: Table[]): AsyncGenerator<ZipEntry> {
  const names: string[] = [];
  for (const { name, header, rows } of tables) {
    const batches = (async function* () {
      yield* rows;
    })();
    let waiting: Cell[][] = [];
    async function* sheet(): AsyncGenerator<string> {
      const widths = header.map(
        (title, i) =>
          `<col min="${i + 1}" max="${i + 1}" width="${Math.min(48, Math.max(20, title.length + 3))}" customWidth="1"/>`,
      );
      const frozen =
        '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" state="frozen"/></sheetView></sheetViews>';
      yield `${PROLOG}<worksheet ${MAIN}>${frozen}<cols>${widths.join("")}</cols><sheetData>${rowXml(header, 1)}`;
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
      yield "</sheetData></worksheet>";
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
  yield ["xl/styles.xml", [STYLES]];
  yield [
    "xl/workbook.xml",
    [
      `${PROLOG}<workbook ${MAIN} xmlns:r="${RELATIONSHIP}"><sheets>${each((n, name) => `<sheet name="${escaped(name)}" sheetId="${n}" r:id="rId${n}"/>`)}</sheets></workbook>`,
    ],
  ];
  yield [
    "xl/_rels/workbook.xml.rels",
    links(
      each((n) => link(`rId${n}`, "worksheet", `worksheets/sheet${n}.xml`)) + link("styles", "styles", "styles.xml"),
    ),
  ];
  yield ["_rels/.rels", links(link("rId1", "officeDocument", "xl/workbook.xml"))];
  yield [
    "[Content_Types].xml",
    [
      `${PROLOG}<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>',
      `${typed("workbook", "sheet.main")}${typed("styles", "styles")}${each((n) => typed(`worksheets/sheet${n}`, "worksheet"))}</Types>`,
    ],
  ];
}

/** Streams a workbook with a sheet for each table. Text is always stored as text. */
export const xlsxOf = (tables: Table[]): AsyncGenerator<Buffer> => zipOf(parts(tables));
