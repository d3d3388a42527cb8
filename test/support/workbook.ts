import ExcelJS from "exceljs";

export const fetchWorkbook = async (server, project, file) =>
  new ExcelJS.Workbook().xlsx.load(await (await server.send(`/projects/${project}/${file}`)).arrayBuffer());

/** The cell under a heading, in the first row that has a text. */
export function cellOf(sheet, rowText, heading) {
  const row = sheet.getSheetValues().findIndex((values) => values?.includes(rowText));
  return sheet.getCell(row, sheet.getRow(1).values.indexOf(heading));
}

/** Each sheet's rows as objects, by the sheet's name. */
export const rowsBySheet = (book) =>
  Object.fromEntries(
    book.worksheets.map((sheet) => {
      const [, header, ...rows] = sheet.getSheetValues();
      return [sheet.name, rows.map((row) => Object.fromEntries(header.flatMap((title, i) => [[title, row[i]]])))];
    }),
  );
