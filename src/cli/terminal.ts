/** Text from a file must not be able to steer the terminal. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, "\ufffd");

/** Results go to standard output, and all else to standard error. */
export const print = (text: string): void => void process.stdout.write(`${printable(text)}\n`);
/** JSON escapes only the controls below the space, and terminals obey those above it too. */
export function printJson(value: unknown): void {
  const escaped = (sign: string) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`;
  process.stdout.write(`${JSON.stringify(value, null, 2).replace(/[^\P{Cc}\n]/gu, escaped)}\n`);
}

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

export async function confirm(question: string): Promise<boolean> {
  const { createInterface } = await import("node:readline/promises");
  // Left to the terminal, Ctrl-C stays a signal.
  const lines = createInterface({ input: process.stdin, output: process.stderr, terminal: false });
  const answer = await lines.question(`${question} [y/N] `).finally(() => lines.close());
  return /^y(es)?$/i.test(answer.trim());
}
