import { expect, it } from "vitest";
import { Calendar } from "../../src/series/Calendar.js";

it.each([
  ["PT15M", "UTC", "2026-07-01T10:20Z", "2026-07-01T10:15", "2026-07-01T10:30"],
  ["PT1H", "Asia/Kolkata", "2026-07-01T10:20Z", "2026-07-01T09:30", "2026-07-01T10:30"],
  ["PT7H", "UTC", "2026-07-01T23:00Z", "2026-07-01T21:00", "2026-07-02T00:00"],
  ["P1D", "Europe/Berlin", "2026-10-25T12:00Z", "2026-10-24T22:00", "2026-10-25T23:00"],
  ["P1D", "Europe/Berlin", "2026-03-29T12:00Z", "2026-03-28T23:00", "2026-03-29T22:00"],
  ["P1D", "America/Santiago", "2026-09-06T12:00Z", "2026-09-06T04:00", "2026-09-07T03:00"],
  ["P1W", "UTC", "2026-07-01T10:00Z", "2026-06-29T00:00", "2026-07-06T00:00"],
  ["P3M", "America/New_York", "2026-04-01T02:00Z", "2026-01-01T05:00", "2026-04-01T04:00"],
  ["P1Y", "UTC", "1969-07-01T00:00Z", "1969-01-01T00:00", "1970-01-01T00:00"],
])("%s in %s at %s runs from %s to %s", (every, zone, at, ...limits) => {
  expect(
    new Calendar(every, zone).intervalAt(Date.parse(at)).map((time) => new Date(time).toISOString().slice(0, 16)),
  ).toEqual(limits);
});

it.each(["PT0S", "-P1D", "P1M2D", "PT36H"])("refuses %s", (every) =>
  expect(() => new Calendar(every, "UTC")).toThrow("`every`"),
);

it.each(["Mars/Olympus", "local"])("refuses the zone %s", (zone) =>
  expect(() => new Calendar("P1D", zone)).toThrow("Unknown time zone"),
);
