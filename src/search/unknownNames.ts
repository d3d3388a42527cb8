// A misspelt name matches nothing, which looks like an answer. These say so beside it.

import { didYouMean, isPresent, quoted, unique } from "../base/index.js";
import { type ProjectView, propertiesNamed, propertyColumnName, type Reader } from "../building/index.js";
import { parseEntityId } from "../identity/index.js";
import type { NameMatch } from "../model/index.js";
import { everyTermOf, type Filter } from "./filter/index.js";

/** What a caller may not read is as unknown to it as what is not there. */
export function noticeUnknownProject(reader: Reader, id: string): void {
  if (reader.project(id)) return;
  const known = () => reader.keptProjects().map((project) => project.id);
  reader.notices.add("UNKNOWN_PROJECT", () => `There is no project ${quoted(id)}.${didYouMean(id, known())}`);
}

function noticeUnknownModel(reader: Reader, id: string): void {
  if (reader.current(id)) return;
  reader.notices.add("UNKNOWN_MODEL", () => {
    const known = reader.keptProjects().flatMap(({ revisions }) => revisions.map(({ modelId }) => modelId));
    const hint = id.includes("/") ? didYouMean(id, known) : " A model's id is project/model.";
    return `There is no model ${quoted(id)}.${hint}`;
  });
}

export function noticeUnknownScopes(reader: Reader, filter: Filter): void {
  for (const term of everyTermOf(filter)) {
    if (term.op === "project") noticeUnknownProject(reader, term.id);
    if (term.op === "models") for (const id of unique(term.values)) noticeUnknownModel(reader, id);
    if (term.op !== "ids") continue;
    const modelIds = unique(term.values.flatMap((id) => parseEntityId(id)?.modelId ?? []));
    for (const id of modelIds) noticeUnknownModel(reader, id);
  }
}

const shown = (match: NameMatch) => (typeof match === "string" ? match : match && `/${match.pattern}/`);

/** A property that some model of the project has is no mistake, even if none of the listed entities has it. */
export async function noticeUnknownProperty(
  reader: Reader,
  views: readonly ProjectView[],
  { set = null, name }: { set?: NameMatch; name: NameMatch },
): Promise<void> {
  const revisions = unique(views.flatMap((view) => view.revisions));
  for (const revision of revisions)
    for (const each of await propertiesNamed(reader, revision, set, name))
      if ((await reader.columns.get(revision, propertyColumnName(each))).some(isPresent)) return;
  if (!views.length) return;
  const byRevision = await Promise.all(revisions.map((revision) => propertiesNamed(reader, revision, null, null)));
  reader.notices.add("UNKNOWN_PROPERTY", () => {
    const pathOf = (inSet: string | null, named: string | null) => (set === null ? `${named}` : `${inSet}.${named}`);
    const wanted = pathOf(shown(set), shown(name));
    const known = unique(byRevision.flat().map((each) => pathOf(each.set, each.name)));
    const others = known.filter((path) => path !== wanted);
    return `Nothing has the property ${quoted(wanted)}.${didYouMean(wanted, others)} \`propertyUsage\` lists what there is.`;
  });
}
