const TOKEN_KEY = "plenum-token";

/** It is kept for this tab only. */
export const savedToken = (): string | null => sessionStorage.getItem(TOKEN_KEY);
export const saveToken = (token: string | null): void =>
  token ? sessionStorage.setItem(TOKEN_KEY, token) : sessionStorage.removeItem(TOKEN_KEY);

const authorization = (): Record<string, string> => (savedToken() ? { authorization: `Bearer ${savedToken()}` } : {});

export class ServerError extends Error {
  constructor(
    message: string,
    readonly code?: string,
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

interface Answer<Data> {
  data?: Data;
  errors?: { message: string; extensions?: { code?: string } }[];
}

export async function post<Data>(body: object): Promise<Answer<Data>> {
  const response = await send("graphql", {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(body),
  });
  return response.json().catch(() => ({ errors: [{ message: `The server answered ${response.status}.` }] }));
}

export async function ask<Data>(query: string, variables: unknown): Promise<Data> {
  const { data, errors: [error] = [] } = await post<Data>({ query, variables });
  if (error) throw new ServerError(error.message, error.extensions?.code);
  return data as Data;
}

/** A plain link could not carry the token. */
export async function download(path: string, fileName: string): Promise<void> {
  const response = await send(path);
  if (!response.ok) throw new ServerError((await response.json()).error.message);
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(await response.blob()),
    download: fileName,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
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
