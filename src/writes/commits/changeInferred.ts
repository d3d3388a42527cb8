import { entityKeyOf, groupBy, ordinalOf, revisionKeyOf } from "../../base/index.js";
import { areEqualCells, type FoundLinks, type FoundRooms, NO_FOUND_LINKS, roomsCellOf } from "../../building/index.js";
import type { Alignment } from "../../store/index.js";
import type { CommitDraft } from "./CommitDraft.js";

/** Only the rooms that differ are written, and the links only if any does. */
export async function putInferred(draft: CommitDraft, { rooms, links, alignment }: Inferred): Promise<void> {
  const { reader, project } = draft.state();
  const byModel = groupBy(rooms, ([key]) => revisionKeyOf(key));
  for (const revision of project.revisions) {
    const cells = new Map(byModel.get(revision.key)?.map(([key, found]) => [ordinalOf(key), roomsCellOf(found)]));
    const old = await reader.columns.overrides(revision, "foundRooms");
    for (const ordinal of new Set([...old.keys(), ...cells.keys()]))
      if (!areEqualCells(old.get(ordinal), cells.get(ordinal)))
        draft.setEntityCell(entityKeyOf(revision.key, ordinal), "foundRooms", cells.get(ordinal));
  }
  const { foundLinks } = draft.facts;
  const [text, none] = [JSON.stringify(links), JSON.stringify(NO_FOUND_LINKS)];
  if (text !== (foundLinks ? await reader.columns.text(foundLinks) : none))
    draft.setFacts({ foundLinks: text === none ? undefined : draft.addBlock(text) });
  if (!areEqualCells(alignment, draft.facts.alignment)) draft.setFacts({ alignment });
  draft.touch("results");
}

/** What follows from a project's models together. */
export interface Inferred {
  rooms: FoundRooms;
  links: FoundLinks;
  alignment: Alignment;
}
