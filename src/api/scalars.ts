import { GraphQLError, GraphQLScalarType, Kind } from "graphql";
import { Duration } from "luxon";
import { isDay } from "../model/index.js";

function textScalar<Value>(
  name: string,
  expected: string,
  parse: (text: string) => Value | undefined,
  serialize: (value: Value) => string,
) {
  const parseValue = (input: unknown) => {
    const value = typeof input === "string" && input.length < 100 ? parse(input) : undefined;
    if (value === undefined)
      throw new GraphQLError(`Expected ${expected}.`, { extensions: { code: "BAD_USER_INPUT" } });
    return value;
  };
  return new GraphQLScalarType({
    name,
    parseValue,
    parseLiteral: (node) => parseValue(node.kind === Kind.STRING ? node.value : undefined),
    serialize: (value) => serialize(value as Value),
  });
}

const INSTANT = /^(\d{4}-\d\d-\d\d)[Tt ]\d\d:\d\d(:\d\d(\.\d+)?)?([Zz]|[+-]\d\d:?\d\d)$/;

/** The spelling that programs write, on a day that every month has. A batch of readings holds thousands. */
const PLAIN_INSTANT = /^\d{4}-\d\d-(?:[01]\d|2[0-8])T\d\d:\d\d:\d\d(?:\.\d+)?Z$/;

export function parseInstant(text: string): number | undefined {
  const time = PLAIN_INSTANT.test(text)
    ? Date.parse(text)
    : isDay(INSTANT.exec(text)?.[1] ?? "")
      ? Date.parse(text.toUpperCase().replace(" ", "T"))
      : Number.NaN;
  return Number.isNaN(time) ? undefined : time;
}

export const scalars = (prefix: string) => ({
  DateTime: textScalar<number | string>(
    `${prefix}DateTime`,
    "an instant with an offset, such as 2026-07-01T12:00:00Z",
    parseInstant,
    (time) => new Date(time).toISOString(),
  ),
  Date: textScalar(`${prefix}Date`, "a day, such as 2026-07-01", (text) => (isDay(text) ? text : undefined), String),
  Duration: textScalar(
    `${prefix}Duration`,
    "an ISO 8601 duration, such as PT15M or P1D",
    (text) => (Duration.fromISO(text).isValid ? text : undefined),
    String,
  ),
  JSON: new GraphQLScalarType({ name: `${prefix}JSON` }),
});
