import { InputError, quoted } from "../base/index.js";
import { checkedName } from "../identity/index.js";
import { addWebhook, listWebhooks, type ModelEventKind, removeWebhook, type WebhookState } from "../store/index.js";
import { counted, print, printJson, say } from "./terminal.js";
import { type StoreOptions, withServices } from "./withServices.js";

type Printing = StoreOptions & { json?: boolean };

const KINDS: ModelEventKind[] = ["REVISED", "DELETED", "EDITED", "SETTLED"];

function kindNamed(text: string): ModelEventKind {
  const kind = KINDS.find((each) => each === text.trim().toUpperCase());
  if (!kind) throw new InputError(`--kinds takes ${KINDS.join(", ")}; got ${quoted(text)}.`);
  return kind;
}

export function webhookAdd(address: string, options: Printing & { project?: string; kinds: string }): Promise<void> {
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address))
    throw new InputError(`The address must start with http:// or https://; got ${quoted(address)}.`);
  const wanted = {
    url: new URL(address).href,
    project: options.project && checkedName(options.project, "project"),
    kinds: options.kinds.split(",").map(kindNamed),
  };
  return withServices(options, async ({ database }) => {
    const { id, secret } = await addWebhook(database, wanted);
    if (options.json) return printJson({ id, secret });
    say(
      `Added the webhook ${id}. Its receiver checks each message's signature with this secret, which is shown only now.`,
    );
    print(secret);
  });
}

function stateOf({ isGone, failures, lastFailure }: WebhookState): string {
  if (isGone) return "stopped: it answered 410";
  return failures ? `failing (${counted(failures, "try", "tries")}): ${lastFailure}` : "ok";
}

export const webhookList = (options: Printing): Promise<void> =>
  withServices(options, async ({ database }) => {
    const listed = (await listWebhooks(database)).map((webhook) => {
      const { id, url, project, kinds, createdAt } = webhook;
      return { id, url: url.replace(/\/\/[^/@]*@/, "//…@"), project, kinds, createdAt, state: stateOf(webhook) };
    });
    if (options.json) return printJson(listed);
    if (!listed.length) say("There are no webhooks.");
    for (const { id, url, project = "all projects", kinds, state } of listed)
      print([id, url, project, kinds.join(), state].join("  "));
  });

export const webhookRemove = (id: string, options: StoreOptions): Promise<void> =>
  withServices(options, async ({ database }) => {
    if (!(await removeWebhook(database, id)))
      throw new InputError(`No webhook has the id ${quoted(id)}. See plenum webhook list.`);
    print(`Removed the webhook ${id}.`);
  });
