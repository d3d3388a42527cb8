import { checkedName } from "../identity/index.js";

/** Flags as the parameters of an address. One that is not set is left out, and a list is repeated. */
export const searchOf = (flags: object): URLSearchParams =>
  new URLSearchParams(
    Object.entries(flags).flatMap(([name, value]) =>
      [value || []].flat().map((item): [string, string] => [name, String(item)]),
    ),
  );

export const addressOfProject = (project: string): string =>
  `/projects/${encodeURIComponent(checkedName(project, "project"))}`;
