import ExcelJS from "exceljs";
import iconv from "iconv-lite";
import { expect, it } from "vitest";
import { readTrend } from "../../src/series/trends/readTrend.js";

const read = (file, { zone, ...options } = {}) =>
  readTrend(Buffer.from(file), { ...options, timeZone: zone }, { sheetBytes: 2 ** 24 });

async function readingsIn(file, options = {}) {
  return (await read(file, options)).series.flatMap(({ subject, point, name, unit, times, values }) =>
    times.map((time, index) =>
      [subject, point, name, unit?.symbol, new Date(time).toISOString().slice(0, 16), values[index]]
        .filter((part) => part !== undefined)
        .join(" "),
    ),
  );
}

const CLEAN = "Time,Subject,Series,Value,Unit\n2026-07-13T10:00:00Z,Kühler,Power,1234.5,kW\n";

it.each([
  ["a byte-order mark and CRLF", `\ufeff${CLEAN.replaceAll("\n", "\r\n")}`],
  ["UTF-16 with tabs", iconv.encode(CLEAN.replaceAll(",", "\t"), "utf-16")],
  ["Windows-1252", iconv.encode(CLEAN, "windows-1252")],
  [
    "a title, blank rows and other headings",
    "Trend log, Block A\nDate;2026-07-14\n\nZeitstempel; Anlage; Datenpunkt; Wert [kW]\n;;;\n13.07.2026 10:00;Kühler;Power;1.234,5\n\n",
  ],
  [
    "date and time apart, in US order",
    'Equipment,Point,Date,Time,Value\nKühler,Power,7/13/2026,10:00 AM,"1,234.5 kW"\n',
  ],
  [
    "one column a series",
    "Timestamp;Tag;Power (kW);Status\n2026-07-13 12:00+02:00;Kühler;1234,5;ok\n2026-07-13 13:00+02:00;Kühler;;down\n",
  ],
  ["seconds since 1970", "ts|device|metric|value|uom\n1783936800|Kühler|Power|1.2345e3|kW"],
])("reads %s as the clean file", async (_, file) =>
  expect(await readingsIn(file)).toEqual(["Kühler Power kW 2026-07-13T10:00 1234.5"]),
);

it.each([
  ["Time,A\n03/04/2026 10:00,1", {}, /Row 2: .* could be 2026-04-03 or 2026-03-04\. Pass --date-order/],
  ["Time,A\n13/04/2026,1\n04/13/2026,1", {}, /Row 3: .*--date-order/],
  ["Title\n\nTime;A\n2026-07-01;1,234", {}, /Row 4, column "A": .* Pass --decimal/],
  ["Time,A\n2026-07-01,12,5", {}, /Row 2 has more cells/],
  ["Time,A\n2026-07-01,high", {}, /the column "A" holds text/],
  ["Time,A\nnoon,1", {}, /Row 2: "noon" is no time/],
  ["Time,A\n2026-10-25 02:30,1", { zone: "Europe/Berlin" }, /Row 2: .* came twice.* --repeated-hour/],
  ["Time,A\n2026-03-29 02:30,1", { zone: "Europe/Berlin" }, /Row 2: .* never came .* --time-zone/],
  ["Time,A\n01/21 10:00,1", {}, /Row 2: .* has no year. Pass --year/],
  ["Time,A\n2026-07-01 10:00 IST,1", {}, /Row 2: .* several zones .* --time-zone/],
  ["Time,A\n2026-07-01 10:00 XYZ,1", {}, /Row 2: .* "XYZ" for its zone/],
  ["Time,A\n2026-07-01,1.5\n2026-07-02,<0.5\n2026-07-03,2", {}, /Row 3, column "A": "<0.5" is no number. .* --missing/],
  ["Time;A\n2026-07-01;1.5\n2026-07-02;2,5", {}, /Row 3, column "A": .* decimal sign/],
  ["Time,A\n2026-07-01,1\n,2\n2026-07-03,3", {}, /Row 3: "" is no time/],
  ["Time,Value,Unit\n2026-07-01,1,furlongs", {}, /Row 2, column "Unit": "furlongs" is no unit/],
  ["Time,Value,Status\n2026-07-01,1,0\n2026-07-02,2,1", {}, /"Status" holds 0, 1, .* --good/],
  ["Date,Hour,A\n2026-07-01,13,1", {}, /--column Hour=time/],
  ["Date,Time,A\n2026-07-01,late,1", {}, /Row 2: .* is no time/],
  [
    "Time,A\n2026-07-01,1",
    {
      roles: [
        ["B", "ignore"],
        ["Pump", "ignore"],
      ],
    },
    /No column is headed "Pump"/,
  ],
  ["A,B\n1,2", {}, /No header row/],
  [
    Buffer.concat([Buffer.from("Time,Süd\n2026-07-01,1\n"), Buffer.from([0xe9])]),
    {},
    /Row 3 is not UTF-8.* --encoding/,
  ],
])("refuses %j, naming the row and the flag", (file, options, message) =>
  expect(readingsIn(file, options)).rejects.toThrow(message),
);

it("takes the flags, or what other rows show", async () => {
  expect(await readingsIn("Time;A\n03/04/2026;1,234", { dateOrder: "mdy", decimal: "," })).toEqual([
    "A 2026-03-04T00:00 1.234",
  ]);
  expect(await readingsIn("Time;A\n03/04/2026;1,234\n13/04/2026;2,5")).toEqual([
    "A 2026-04-03T00:00 1.234",
    "A 2026-04-13T00:00 2.5",
  ]);
});

it.each([(rows) => rows, (rows) => rows.toReversed()])(
  "tells the two passes of a repeated hour by the order of the rows",
  async (order) => {
    const rows = ["01:30,1", "02:00,2", "02:30,3", "02:00,4", "02:30,5", "03:00,6"].map((row) => `2026-10-25 ${row}`);
    expect(
      (await readingsIn(["Time,A", ...order(rows)].join("\n"), { zone: "Europe/Berlin" }))
        .sort()
        .map((reading) => reading.slice(13)),
    ).toEqual(["23:30 1", "00:00 2", "00:30 3", "01:00 4", "01:30 5", "02:00 6"]);
  },
);

it.each([
  ["22-Sep-26 9:00:00 AM EDT", "2026-09-22T13:00"],
  ["2026-07-01T10:00:00-04:00 New_York", "2026-07-01T14:00"],
  ["2026-07-01 10:00 Europe/Berlin", "2026-07-01T08:00"],
  ["2026-07-01T10:00:00+02:00[Europe/Berlin]", "2026-07-01T08:00"],
  ["01.07.2026 10:00:00 MESZ", "2026-07-01T08:00"],
  ["1/21/2026 10:00 PM CST", "2026-01-22T04:00"],
  ["2026-01-21 10:00 CST", "2026-01-21T02:00", { zone: "Asia/Shanghai" }],
  ["Wed Jul 01 2026 10:00:00 GMT+0200 (Central European Summer Time)", "2026-07-01T08:00"],
  ["Wed Jul 1 10:00:00 EDT 2026", "2026-07-01T14:00"],
  ["3. März 2026 10:00 Uhr", "2026-03-03T10:00"],
  ["mar. 14 juil. 2026 10h30", "2026-07-14T10:30"],
  ["14 de enero de 2026 1:00 p. m.", "2026-01-14T13:00"],
  ["3. marraskuuta 2026 10.00", "2026-11-03T10:00"],
  ["3 października 2026 10:00", "2026-10-03T10:00"],
  ["3 мая 2026 10:00", "2026-05-03T10:00"],
  ["2026年7月1日 10:00", "2026-07-01T10:00"],
  ["10:00:00 21/07/2026", "2026-07-21T10:00"],
  ["20260701T100000Z", "2026-07-01T10:00"],
  ["202607011000", "2026-07-01T10:00"],
  ["46205,5", "2026-07-02T10:00", { zone: "Europe/Berlin" }],
  ["1783936800000000000", "2026-07-13T10:00"],
  ["01/21  24:00:00", "2026-01-22T00:00", { year: 2026 }],
])("reads the time %s as %s", async (time, expected, options = {}) =>
  expect(await readingsIn(`Time;A\n${time};1`, options)).toEqual([`A ${expected} 1`]),
);

const [T1, T2] = ["2026-07-01T10:00", "2026-07-01T11:00"];
it.each([
  [
    "a zone in the heading, and a counter",
    `#,"Date Time, GMT-05:00","Temp, °F (S/N: 1)"\n1,${T1},5\n2,${T2},6`,
    ["Temp (S/N: 1) °F 2026-07-01T15:00 5", "Temp (S/N: 1) °F 2026-07-01T16:00 6"],
  ],
  ["a zone above the table", `Time zone: Europe/Berlin\nTime,A\n${T1},5`, ["A 2026-07-01T08:00 5"]],
  ["a counter with no telling heading", `,When,A\n0,${T1},5\n1,${T2},6`, [`A ${T1} 5`, `A ${T2} 6`]],
  [
    "a column of an unknown name that names the series",
    `Time,Kanal,Value\n${T1},a,5\n${T2},b,6`,
    [`a ${T1} 5`, `b ${T2} 6`],
  ],
  [
    "a second column that tells series apart",
    `Time,Point,Floor,Value\n${T1},t,one,5\n${T1},t,two,6`,
    [`t one ${T1} 5`, `t two ${T1} 6`],
  ],
  ["a text column beside series", `Time,A,Weather\n${T1},5,sunny\n${T2},6,wet`, [`A ${T1} 5`, `A ${T2} 6`]],
  [
    "flags of several kinds",
    `Time,Value,Status\n${T1},5,{ok}\n${T2},0,"{fault,stale}"\n2026-07-02,7,Substituted\n2026-07-03,8,{alarm}`,
    [`${T1} 5`, "2026-07-03T00:00 8"],
  ],
  ["OPC's codes", `Time,Value,Quality\n${T1},5,192\n${T2},0,0`, [`${T1} 5`]],
  [
    "a status for each series",
    `Time,A,Status,B,Status\n${T1},1,Good,2,Bad\n${T2},3,Bad,4,Good`,
    [`A ${T1} 1`, `B ${T2} 4`],
  ],
  [
    "a status for each pump",
    `Time,P-1.Power,P-1.Status,P-10.Power,P-10.Status\n${T1},1,OK,2,Fault\n${T2},3,Fault,4,OK`,
    [`P-1.Power ${T1} 1`, `P-10.Power ${T2} 4`],
  ],
  [
    "columns that say good and questionable",
    `Time,Value,Good,Questionable\n${T1},1,TRUE,FALSE\n${T2},0,FALSE,FALSE\n2026-07-02,2,TRUE,TRUE`,
    [`${T1} 1`],
  ],
  ["a state that is a status", `Time,Value,State\n${T1},1,Normal\n${T2},0,Fault`, [`${T1} 1`]],
  ["wide brackets, and dashes for no unit", `Time,A（kW）,B\n-,-,-\n${T1},1,2`, [`A kW ${T1} 1`, `B ${T1} 2`]],
  ["a status after the value", `Time,A\n${T1},5 °C {ok}\n${T2},0 °C {down}`, [`A °C ${T1} 5`]],
  ["a status that is a series", `Time,P-1 Status,Fan\n${T1},Running,inactive`, [`P-1 Status ${T1} 1`, `Fan ${T1} 0`]],
  [
    "words for no value",
    `Time,A,B\n${T1},unavailable,#DIV/0!\n${T2},5,No Data\n2026-07-02,,1`,
    [`A ${T2} 5`, "B 2026-07-02T00:00 1"],
  ],
  ["totals and a footer", `Time,A\n${T1},5\nSubtotal,5\n${T2},6\nYhteensä,11\n** End **`, [`A ${T1} 5`, `A ${T2} 6`]],
  [
    "a key block",
    `Point_1:,AHU.SAT\nDate Range:,7/1/2026 - 7/2/2026\n<>Date,Time,Point_1\n7/21/2026,10:00:00,5`,
    ["AHU.SAT 2026-07-21T10:00 5"],
  ],
  [
    "a block for each point",
    `Point: a\nTime,Value\n${T1},5\n\nPoint: b\nTime,Value\n${T2},6`,
    [`a ${T1} 5`, `b ${T2} 6`],
  ],
  [
    "joined exports with other columns",
    `Time,A,B\n${T1},1,2\nTime,B,A\n${T2},3,4`,
    [`A ${T1} 1`, `B ${T1} 2`, `B ${T2} 3`, `A ${T2} 4`],
  ],
  ["a row of units", `TOA5,Logger\nTIMESTAMP,RECORD,Air\nTS,RN,Deg C\n,,Smp\n${T1},7,5`, [`Air Deg C ${T1} 5`]],
  [
    "equipment above the headings",
    `,P-1,,P-2\nTime,Power,Flow,Power\n${T1},1,2,3`,
    [`P-1.Power ${T1} 1`, `P-1.Flow ${T1} 2`, `P-2.Power ${T1} 3`],
  ],
  ["a time for each series", `Time,A,Time,B\n${T1},1,${T2},2\n${T2},3,,`, [`A ${T1} 1`, `A ${T2} 3`, `B ${T2} 2`]],
  ["local time beside UTC", `Local time,Time (UTC),A\n${T2},${T1},1`, [`A ${T1} 1`]],
  [
    "units as control systems spell them",
    `Time,A [C],B (in. w.c.),C (KW-HR),D (degrees-fahrenheit),E (%RH)\n${T1},1,2,3,4,5`,
    [`A °C ${T1} 1`, `B inH2O ${T1} 2`, `C kWh ${T1} 3`, `D °F ${T1} 4`, `E % ${T1} 5`],
  ],
])("reads %s", async (_, file, expected) => expect(await readingsIn(file)).toEqual(expected));

it("takes an hour from a column that a flag names", async () =>
  expect(await readingsIn("Date,Hour,A\n2026-07-01,13,1", { roles: [["Hour", "time"]] })).toEqual([
    "A 2026-07-01T13:00 1",
  ]));

it("turns the year where dates have none", async () =>
  expect(await readingsIn("Time,A\n12/31 23:00,1\n01/01 01:00,2", { year: 2025 })).toEqual([
    "A 2025-12-31T23:00 1",
    "A 2026-01-01T01:00 2",
  ]));

it("takes roles, good statuses and placeholders from flags, and says what it skipped", async () => {
  const file = `Time,A,B,Status\n${T1},-999,2,0\n${T2},3,4,0\n2026-07-02,5,6,1`;
  const { series, skipped } = await read(file, { roles: [["B", "ignore"]], good: ["0"], missing: ["-999"] });
  expect(series.map(({ values }) => values)).toEqual([[3]]);
  expect(skipped).toEqual([
    { why: '"-999" (--missing)', count: 1, row: 2, column: "A" },
    { why: 'flagged "1"', count: 1, row: 4, column: "A" },
  ]);
  expect((await read(file, { good: ["0"] })).notices[0]).toContain("--missing=-999");
});

it("reads a workbook's dates, times of day and numbers, and passes over a sheet with no table", async () => {
  const book = new ExcelJS.Workbook();
  book.addWorksheet("About").addRow(["Exported by", "someone"]);
  const sheet = book.addWorksheet("Data");
  sheet.addRows([
    ["Date", "Time", "A (kW)"],
    [new Date("2026-07-01"), new Date("1899-12-30T10:00Z"), 1.234],
    [new Date("2026-07-02"), new Date("1899-12-30T00:00Z"), 2],
  ]);
  sheet.getColumn(2).numFmt = "h:mm";
  expect(await readingsIn(await book.xlsx.writeBuffer(), { zone: "Europe/Berlin" })).toEqual([
    "A kW 2026-07-01T08:00 1.234",
    "A kW 2026-07-01T22:00 2",
  ]);
});
