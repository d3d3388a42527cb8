import type { Budget } from "../base/index.js";

const PIECE_LENGTH = 2 ** 16;

const isBranch = (value: unknown): value is object =>
  typeof value === "object" && value !== null && !("toJSON" in value);

function* tokensOf(value: unknown): Generator<string> {
  if (!isBranch(value) || !Object.values(value).some(isBranch)) {
    yield JSON.stringify(value) ?? "null";
    return;
  }
  const isList = Array.isArray(value);
  let before = isList ? "[" : "{";
  for (const [key, item] of isList ? value.entries() : Object.entries(value).filter(([, each]) => each !== undefined)) {
    yield isList ? before : `${before}${JSON.stringify(key)}:`;
    yield* tokensOf(item);
    before = ",";
  }
  yield isList ? "]" : "}";
}

/** What JSON.stringify gives, without holding the thread or the whole text. */
export async function* jsonInPieces(value: unknown, budget: Budget): AsyncGenerator<string> {
  let piece = "";
  for (const token of tokensOf(value)) {
    piece += token;
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = "";
    await budget.pace();
  }
  yield `${piece}\n`;
}
