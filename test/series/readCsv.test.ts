import iconv from "iconv-lite";
import { expect, it } from "vitest";
import { timeZoneNamed } from "../../src/series/Calendar.js";
import { readCsv } from "../../src/series/trends/readCsv.js";

function readingsIn(file, { zone = "UTC", ...options } = {}) {
  return readCsv(Buffer.from(file), { ...options, zone: timeZoneNamed(zone) }).series.flatMap(
    ({ subject, name, unit, readings }) =>
      readings.map(({ time, value }) =>
        [subject, name, unit, new Date(time).toISOString().slice(0, 16), value]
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
])("reads %s as the clean file", (_, file) =>
  expect(readingsIn(file)).toEqual(["Kühler Power kW 2026-07-13T10:00 1234.5"]),
);

it.each([
  ["Time,A\n03/04/2026 10:00,1", {}, /Row 2: .* could be 2026-04-03 or 2026-03-04\. Pass --date-order/],
  ["Time,A\n13/04/2026,1\n04/13/2026,1", {}, /Row 3: .*--date-order/],
  ["Title\n\nTime;A\n2026-07-01;1,234", {}, /Row 4: .* Pass --decimal/],
  ["Time,A\n2026-07-01,12,5", {}, /Row 2 has more cells/],
  ["Time,A\n2026-07-01,high", {}, /Row 2: "high" is no number/],
  ["Time,A\nnoon,1", {}, /Row 2: "noon" is no time/],
  ["Time,A\n2026-10-25 02:30,1", { zone: "Europe/Berlin" }, /Row 2: .* came twice .* --repeated-hour/],
  ["Time,A\n2026-03-29 02:30,1", { zone: "Europe/Berlin" }, /Row 2: .* never came .* --time-zone/],
  ["A,B\n1,2", {}, /No header row/],
  [
    Buffer.concat([Buffer.from("Time,Süd\n2026-07-01,1\n"), Buffer.from([0xe9])]),
    {},
    /Row 3 is not UTF-8.* --encoding/,
  ],
])("refuses %j, naming the row and the flag", (file, options, message) =>
  expect(() => readingsIn(file, options)).toThrow(message),
);

it("takes the flags, or what other rows show", () => {
  expect(readingsIn("Time;A\n03/04/2026;1,234", { dateOrder: "mdy", decimal: "," })).toEqual([
    "A 2026-03-04T00:00 1.234",
  ]);
  expect(readingsIn("Time;A\n03/04/2026;1,234\n13/04/2026;2,5")).toEqual([
    "A 2026-04-03T00:00 1.234",
    "A 2026-04-13T00:00 2.5",
  ]);
});

it.each([(rows) => rows, (rows) => rows.toReversed()])(
  "tells the two passes of a repeated hour by the order of the rows",
  (order) => {
    const rows = ["01:30,1", "02:00,2", "02:30,3", "02:00,4", "02:30,5", "03:00,6"].map((row) => `2026-10-25 ${row}`);
    expect(
      readingsIn(["Time,A", ...order(rows)].join("\n"), { zone: "Europe/Berlin" })
        .sort()
        .map((reading) => reading.slice(13)),
    ).toEqual(["23:30 1", "00:00 2", "00:30 3", "01:00 4", "01:30 5", "02:00 6"]);
  },
);
