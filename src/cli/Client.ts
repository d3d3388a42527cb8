import { randomBytes } from "node:crypto";
import { request as httpRequest, type IncomingMessage } from "node:http";
import { request as httpsRequest } from "node:https";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { describePlace, InputError, quoted, type SheetError } from "../base/index.js";
import type { StoreOptions } from "./withServices.js";

export interface ClientOptions extends StoreOptions {
  url?: string;
  asOf?: string;
}

export interface Answer<Data> {
  data?: Data;
  errors?: { message: string }[];
  extensions?: object;
}

interface Sending {
  method?: string;
  headers?: Record<string, string | number>;
  body?: string | Readable;
}

/** The commands' way to a server. It uses node:http, as fetch holds a whole upload in memory. */
export class Client {
  private bookmark: string | undefined;

  constructor(
    private readonly url: string,
    private readonly token?: string,
    private readonly asOf?: string,
  ) {}

  /** Throws the server's own message for anything but success. */
  async send(path: string, sending: Sending = {}): Promise<IncomingMessage> {
    const response = await this.exchange(path, sending);
    if ((response.statusCode ?? 500) < 300) return response;
    const { error } = await this.jsonOf<{
      error?: Pick<SheetError, "code" | "message"> & Partial<Pick<SheetError, "faults">>;
    }>(response);
    if (error?.faults) {
      const lines = error.faults.map((fault) => `${describePlace(fault)}: ${fault.message}`);
      throw new InputError([...lines, "Nothing was changed."].join("\n"), error.code);
    }
    const hint = response.statusCode === 401 ? " The command takes it from PLENUM_TOKEN." : "";
    throw new InputError((error?.message ?? `The server answered ${response.statusCode}.`) + hint, error?.code);
  }

  async graphql<Data>(query: string, variables?: unknown): Promise<Answer<Data>> {
    const body = JSON.stringify({ query, variables });
    const { data, errors, extensions } = await this.jsonOf<Answer<Data>>(
      await this.exchange("/graphql", { method: "POST", headers: { "content-type": "application/json" }, body }),
    );
    return { errors, data, extensions };
  }

  async ask<Data>(query: string, variables?: unknown): Promise<Data> {
    const { data, errors } = await this.graphql<Data>(query, variables);
    if (errors || !data) throw new InputError(errors?.[0]?.message ?? "The server gave no answer.");
    return data;
  }

  async jsonOf<Body>(response: IncomingMessage): Promise<Body> {
    try {
      return JSON.parse(await text(response));
    } catch {
      throw new InputError(`${this.url} answered ${response.statusCode}, and not as Plenum does. Check --url.`);
    }
  }

  private exchange(path: string, { method = "GET", headers, body }: Sending): Promise<IncomingMessage> {
    const all = {
      ...headers,
      ...(this.token && { authorization: `Bearer ${this.token}` }),
      ...(this.bookmark && { "plenum-bookmark": this.bookmark }),
    };
    return new Promise((resolve, reject) => {
      const request = (this.url.startsWith("https") ? httpsRequest : httpRequest)(
        this.asOf === undefined
          ? this.url + path
          : `${this.url}${path}${path.includes("?") ? "&" : "?"}asOf=${encodeURIComponent(this.asOf)}`,
        { method, headers: all },
        (response) => {
          this.bookmark = response.headers["plenum-bookmark"]?.toString() ?? this.bookmark;
          resolve(response);
        },
      );
      request.on("error", (error: NodeJS.ErrnoException) =>
        reject(new InputError(`The server at ${this.url} cannot be reached (${error.code ?? error.message}).`)),
      );
      if (typeof body === "object") body.on("error", reject).pipe(request);
      else request.end(body);
    });
  }
}

/** With --url, that server. Else one of its own on loopback, which only this process knows the secret of. That one settles what the command changes, and the project `awaited`. */
export async function withClient(
  options: ClientOptions,
  command: (client: Client) => Promise<void>,
  awaited?: string,
): Promise<void> {
  if (options.url) {
    if (!/^https?:\/\//.test(options.url) || !URL.canParse(options.url))
      throw new InputError(`--url must start with http:// or https://; got ${quoted(options.url)}.`);
    return command(new Client(options.url.replace(/(\/graphql)?\/*$/, ""), process.env.PLENUM_TOKEN, options.asOf));
  }
  const [{ withServices }, { Sessions }, { createServer }] = await Promise.all([
    import("./withServices.js"),
    import("../access/index.js"),
    import("../http/index.js"),
  ]);
  return withServices(
    options,
    async (services) => {
      const [host, ownSecret] = ["127.0.0.1", randomBytes(32).toString("hex")];
      if (awaited) services.settler.settle(awaited);
      const app = await createServer(new Sessions(services), { host, ownSecret });
      await command(new Client(await app.listen({ host, port: 0 }), ownSecret, options.asOf)).finally(() =>
        app.close(),
      );
    },
    "error",
  );
}
