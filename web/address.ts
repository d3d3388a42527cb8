import { useLocation, useSearchParams } from "wouter";

/** All that a view shows is in its address, so that it can be shared and Back works. */
export type Address = Record<string, string | null | undefined>;

export function queryOf(address: Address): string {
  const given = Object.entries(address).filter((entry): entry is [string, string] => Boolean(entry[1]));
  return String(new URLSearchParams(given));
}

/** The instant that the whole explorer shows, unless that is now. Changing it loads the page anew, so no answer outlives it. */
export const AS_OF = new URLSearchParams(location.search).get("asOf") || undefined;

export const hrefOf = (address: Address): string => `${location.pathname}?${queryOf({ asOf: AS_OF, ...address })}`;

export function useAddress(): {
  address: Record<string, string | undefined>;
  hrefWith(change: Address): string;
  go(change: Address): void;
} {
  const [[parameters], [, navigate]] = [useSearchParams(), useLocation()];
  const address = Object.fromEntries(parameters);
  // Any change but paging starts a list again.
  const hrefWith = (change: Address) => hrefOf({ ...address, after: null, ...change });
  return { address, hrefWith, go: (change) => navigate(hrefWith(change)) };
}

export const projectOf = (id: string): string => id.split("/")[0] ?? "";
export const entityHref = (id: string, tab?: string): string => hrefOf({ view: "entity", id, tab });
export const elementsHref = (project: string, choice: Address = {}): string =>
  hrefOf({ view: "elements", project, kind: "all", ...choice });

/** Several ids in one parameter. No id has a line break in it. */
export const idsText = (ids: readonly string[]): string => ids.join("\n");
export const idsIn = (text: string | undefined): string[] => text?.split("\n").filter(Boolean) ?? [];
