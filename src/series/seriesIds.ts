import { parseEntityId } from "../identity/index.js";
import type { SeriesName } from "../model/index.js";

const escaped = (name: string) => name.replace(/[%/~]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
const unescaped = (part: string) =>
  part.replace(/%(25|2f|7e)/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));

export const seriesIdOf = ({ subject, set, name }: SeriesName, repeat: number): string =>
  `${subject}/${escaped(set)}/${escaped(name)}${repeat > 1 ? `~${repeat}` : ""}`;

/** Readings are only ever added to the first series of a name, so for a later one `isRepeat` is set. */
export function parseSeriesId(id: string): (SeriesName & { isRepeat: boolean }) | undefined {
  const parts = id.split("/");
  const [[name = "", repeat], set = ""] = [parts.pop()?.split("~") ?? [], parts.pop()];
  const subject = parts.join("/");
  return parseEntityId(subject)
    ? { subject, set: unescaped(set), name: unescaped(name), isRepeat: repeat !== undefined }
    : undefined;
}
