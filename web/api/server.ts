import { type Address, AS_OF, queryOf } from "../address";

const TOKEN_KEY = "plenum-token";

export const savedToken = (): string | null => sessionStorage.getItem(TOKEN_KEY) ?? localStorage.getItem(TOKEN_KEY);

/** It is kept for this tab only, unless it is to last. */
export function saveToken(token: string | null, lasting = false): void {
  for (const storage of [sessionStorage, localStorage]) storage.removeItem(TOKEN_KEY);
  if (token) (lasting ? localStorage : sessionStorage).setItem(TOKEN_KEY, token);
}

/** The address of one of a project's routes. */
export function routeOf(project: string, rest: string, parameters: Address = {}): string {
  return `projects/${encodeURIComponent(project)}/${rest}?${queryOf({ ...parameters, asOf: AS_OF })}`;
}

export function modelRouteOf(model: string, rest: string, parameters: Address = {}): string {
  const [project = "", name = ""] = model.split("/");
  return routeOf(project, `models/${encodeURIComponent(name)}/${rest}`, parameters);
}

export const authorization = (): Record<string, string> =>
  savedToken() ? { authorization: `Bearer ${savedToken()}` } : {};

/** A cell of a sheet that was refused. */
export interface Fault {
  sheet?: string;
  row?: number;
  column?: string;
  message: string;
}

export class ServerError extends Error {
  constructor(
    message: string,
    readonly code?: string,
    readonly faults: Fault[] = [],
  ) {
    super(message);
  }
}

const UNREACHABLE = "The server cannot be reached.";

async function send(path: string, init: RequestInit = {}): Promise<Response> {
  try {
    return await fetch(path, { ...init, headers: { ...init.headers, ...authorization() } });
  } catch {
    throw new ServerError(UNREACHABLE);
  }
}

/** What the server says beside an answer. */
export interface Notice {
  code: string;
  message: string;
}

interface Answer<Data> {
  data?: Data;
  extensions?: { notices?: Notice[] };
  errors?: { message: string; extensions?: { code?: string } }[];
}

export async function post<Data>(body: object): Promise<Answer<Data>> {
  const response = await send(AS_OF ? `graphql?${queryOf({ asOf: AS_OF })}` : "graphql", {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(body),
  });
  return response.json().catch(() => ({ errors: [{ message: `The server answered ${response.status}.` }] }));
}

export async function ask<Data>(query: string, variables: unknown): Promise<{ data: Data; notices: Notice[] }> {
  const { data, errors: [error] = [], extensions } = await post<Data>({ query, variables });
  if (error) throw new ServerError(error.message, error.extensions?.code);
  return { data: data as Data, notices: extensions?.notices ?? [] };
}

/** Throws what the server gave as its reason. */
export async function fetchRoute(path: string, init?: RequestInit): Promise<Response> {
  const response = await send(path, init);
  if (response.ok) return response;
  const { error } = await response.json().catch(() => ({}));
  throw new ServerError(error?.message ?? `The server answered ${response.status}.`, error?.code, error?.faults);
}

/** Gives the job's id. Only XMLHttpRequest tells how far an upload is. */
export function upload(
  project: string,
  model: string,
  file: File,
  progress: (fraction: number) => void,
): Promise<string> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open(
      "PUT",
      `projects/${encodeURIComponent(project)}/models/${encodeURIComponent(model)}?fileName=${encodeURIComponent(file.name)}`,
    );
    for (const [name, value] of Object.entries({ prefer: "respond-async", ...authorization() }))
      request.setRequestHeader(name, value);
    request.responseType = "json";
    request.upload.onprogress = ({ loaded, total }) => progress(loaded / total);
    request.onerror = () => reject(new ServerError(`${UNREACHABLE} The file may also be larger than it takes.`));
    request.onload = () =>
      request.status === 202
        ? resolve(request.response.jobId)
        : reject(new ServerError(request.response?.error?.message ?? `The server answered ${request.status}.`));
    request.send(file);
  });
}
