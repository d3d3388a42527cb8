import { InputError } from "../base/index.js";
import { checkedName } from "../identity/index.js";
import { failureOfSettling } from "./awaitSettling.js";
import { type Client, type ClientOptions, withClient } from "./Client.js";
import { saveDownload } from "./saveDownload.js";
import { addressOfProject } from "./searchOf.js";
import { say, showProgress } from "./terminal.js";

export interface ExportOptions extends ClientOptions {
  project: string;
  out: string;
  selector?: string;
  columns?: string;
  locations?: boolean;
  model?: string;
}

const MODELS = "query ($id: ID!) { project(id: $id) { models { name } } }";

async function onlyModelOf(client: Client, id: string): Promise<string> {
  const { project } = await client.ask<{ project: { models: { name: string }[] } | null }>(MODELS, { id });
  const names = project?.models.map(({ name }) => name) ?? [];
  if (names.length === 1) return names[0] as string;
  throw new InputError(names.length ? `Pass --model with one of: ${names.join(", ")}.` : `There is no project ${id}.`);
}

async function fileOf(
  client: Client,
  format: string,
  { project, model, selector = "", columns = "", locations }: ExportOptions,
): Promise<string> {
  if (format === "ifc")
    return `models/${encodeURIComponent(checkedName(model ?? (await onlyModelOf(client, project)), "model"))}/edited.ifc`;
  if (format === "requirements") return "requirements.xlsx";
  const name =
    format === "cobie" || format === "register"
      ? `${format}.xlsx`
      : `${locations ? "locations" : "elements"}.${format}`;
  return `${name}?${new URLSearchParams({ selector, columns })}`;
}

export async function exportProject(format: string, options: ExportOptions): Promise<void> {
  const { project, out, selector, columns, locations, model } = options;
  if (format === "cobie" && (columns || locations))
    throw new InputError("COBie has its own sheets and columns; leave out --columns and --locations.");
  if (format === "requirements" && (selector || columns || locations))
    throw new InputError("This lists every failure; leave out --selector, --columns and --locations.");
  if (format === "register" && locations) throw new InputError("A register lists assets; leave out --locations.");
  if (format === "ifc" ? selector || columns || locations : model)
    throw new InputError(
      "ifc writes one whole model, and is the only format that takes --model. Leave out the other choices.",
    );
  const folder = addressOfProject(project);
  const awaited = format === "requirements" && options.asOf === undefined ? project : undefined;
  await withClient(
    options,
    async (client) => {
      if (awaited) await failureOfSettling(client, awaited).finally(() => showProgress("", null));
      const response = await client.send(`${folder}/${await fileOf(client, format, options)}`);
      const notices: { message: string }[] = JSON.parse(response.headers["plenum-notices"]?.toString() ?? "[]");
      for (const { message } of notices) say(message);
      await saveDownload(response, out);
    },
    awaited,
  );
}
