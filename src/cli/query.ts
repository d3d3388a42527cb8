import { readFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { InputError } from "../base/index.js";
import { decodeText } from "../read/index.js";
import { type ClientOptions, withClient } from "./Client.js";
import { printJson } from "./terminal.js";

function variablesIn(json: string): object {
  try {
    const variables = JSON.parse(json);
    if (variables?.constructor === Object) return variables;
  } catch {
    // The same message serves.
  }
  throw new InputError(`--variables must be a JSON object, such as '{"id": "riverside"}'.`);
}

/** Every query holds a brace, so text without one names a file; `-` is standard input. */
export async function query(textOrFile: string, options: ClientOptions & { variables?: string }): Promise<void> {
  const variables = variablesIn(options.variables ?? "{}");
  const text = textOrFile.includes("{")
    ? textOrFile
    : decodeText(textOrFile === "-" ? await buffer(process.stdin) : readFileSync(textOrFile));
  await withClient(options, async (client) => {
    const answer = await client.graphql(text, variables);
    printJson(answer);
    if (answer.errors) process.exitCode = 1;
  });
}
