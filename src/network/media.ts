import { foldCase, isPresent, once, quoted, unique } from "../base/index.js";
import type { Reader } from "../building/index.js";
import type { Network } from "./Network.js";

/** A link whose medium is unknown may carry any. */
export function mediumTest(media: string[] | null | undefined): (medium: string | null) => boolean {
  const wanted = new Set(media?.map(foldCase));
  return media ? once((medium: string | null) => medium === null || wanted.has(foldCase(medium))) : () => true;
}

/** 1 for each link that carries none of the media. One that no link is known to carry is noticed. */
export function linksNotCarrying(reader: Reader, { links }: Network, media: string[]): Uint8Array {
  const carried = links.media();
  const known = unique(carried).filter(isPresent).sort();
  const folded = new Set(known.map(foldCase));
  for (const medium of media.filter((each) => !folded.has(foldCase(each)))) {
    const others = known.length
      ? `The project's links carry ${known.slice(0, 30).map(quoted).join(", ")}.`
      : "No link of the project states its medium.";
    reader.notices.add("UNKNOWN_MEDIUM", () => `No link is known to carry ${quoted(medium)}. ${others}`);
  }
  const carries = mediumTest(media);
  const mask = new Uint8Array(carried.length);
  for (let index = 0; index < carried.length; index++) mask[index] = Number(!carries(carried[index] ?? null));
  return mask;
}
