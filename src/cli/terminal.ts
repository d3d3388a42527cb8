/** Text from a file must not be able to steer the terminal. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, "\ufffd");

/** Results go to standard output, and all else to standard error. */
export const print = (text: string): void => void process.stdout.write(`${printable(text)}\n`);
export const printJson = (value: unknown): void => void process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
export const say = (text: string): void => void process.stderr.write(`${printable(text)}\n`);

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString("en-US")} ${count === 1 ? one : many}`;

const BAR_WIDTH = 24;

/** Shows nothing unless standard error is a terminal. A null fraction clears the line. */
export function showProgress(label: string, fraction: number | null): void {
  if (!process.stderr.isTTY) return;
  const filled = Math.round((fraction ?? 0) * BAR_WIDTH);
  const line =
    fraction === null
      ? ""
      : `${"█".repeat(filled)}${"░".repeat(BAR_WIDTH - filled)} ${Math.round(fraction * 100)}% ${printable(label)}`;
  process.stderr.write(`\r\x1b[2K${line.slice(0, (process.stderr.columns || 80) - 1)}`);
}
