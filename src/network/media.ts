import { compareNaturally, foldCase, isPresent, once, quoted } from "../base/index.js";
import type { Reader } from "../building/index.js";
import { meaningOfMedium } from "../model/index.js";
import type { ViewedNetwork } from "./networkOf.js";

/** Whether a link's medium is one that was asked for. With inference, a name of the standard finds the files' own words too. */
export function answersTo(asked: string, medium: string, inferred: boolean): boolean {
  return (
    foldCase(asked) === foldCase(medium) ||
    (inferred && meaningOfMedium(medium).standardNames.includes(asked.toUpperCase()))
  );
}

/** A link whose medium is unknown may carry any. */
export function mediumTest(
  { inferred }: ViewedNetwork,
  media: string[] | null | undefined,
): (medium: string | null) => boolean {
  if (!media) return () => true;
  return once((medium: string | null) => medium === null || media.some((asked) => answersTo(asked, medium, inferred)));
}

export const mediaCarried = ({ network }: ViewedNetwork): string[] =>
  network.media.filter(isPresent).sort(compareNaturally);

/** For each of some media that no link is known to carry, a sentence that says so. */
export function unknownMediaAmong(viewed: ViewedNetwork, media: string[]): string[] {
  const known = mediaCarried(viewed);
  const others = known.length
    ? `The project's links carry ${known.slice(0, 30).map(quoted).join(", ")}.`
    : "No link of the project states its medium.";
  return media
    .filter((asked) => !known.some((medium) => answersTo(asked, medium, viewed.inferred)))
    .map((asked) => `No link is known to carry ${quoted(asked)}. ${others}`);
}

/** 1 for each link that carries none of the media. One that no link is known to carry is noticed. */
export function linksNotCarrying(reader: Reader, viewed: ViewedNetwork, media: string[]): Uint8Array {
  for (const message of unknownMediaAmong(viewed, media)) reader.notices.add("UNKNOWN_MEDIUM", () => message);
  const { media: carried, mediumIndexes } = viewed.network;
  const carries = carried.map(mediumTest(viewed, media));
  const mask = new Uint8Array(mediumIndexes.length);
  for (let link = 0; link < mask.length; link++) mask[link] = carries[mediumIndexes[link] as number] ? 0 : 1;
  return mask;
}
