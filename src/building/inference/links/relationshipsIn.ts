import { type EntityKey, entityKeyOf } from "../../../base/index.js";
import { lineageOf } from "../../../standard/index.js";
import type { Revision } from "../../../store/index.js";
import type { ByKey } from "../../byKey.js";
import { classEntriesIn } from "../../entityColumns.js";
import { wholesIn } from "../../linkColumns.js";
import type { Reader } from "../../Reader.js";
import { isInstalled } from "../../record/index.js";

/** Each relationship of a class and its subclasses, as a way to ask for the entities in a role. */
export async function* relationshipsIn(
  reader: Reader,
  revision: Revision,
  ifcClass: string,
  /** Leaves out those without it. */
  needed?: string,
): AsyncGenerator<(role: string) => EntityKey[]> {
  const { roles, list } = await reader.fileData(revision, "relationships");
  const fits = roles.map(
    ([name, role]) => role === (needed ?? role) && lineageOf(name, revision.version).has(ifcClass),
  );
  for (const sides of fits.includes(true) ? list : []) {
    if (!sides.some(([role]) => fits[role])) continue;
    yield (wanted) =>
      sides.flatMap(([role, ...ordinals]) =>
        roles[role]?.[1] === wanted ? ordinals.map((ordinal) => entityKeyOf(revision.key, ordinal)) : [],
      );
  }
}

/** Gives the element that a port belongs to; of an element, itself. Ports may nest in ports. */
export async function loadOwners(reader: Reader, revision: Revision): Promise<ByKey<EntityKey | undefined>> {
  const [classOf, wholeOf] = await Promise.all([classEntriesIn(reader, [revision]), wholesIn(reader, revision)]);
  return (key) => {
    let at = key;
    while (classOf(at).kind === "Port" && wholeOf(at)) at = wholeOf(at) as EntityKey;
    return isInstalled(classOf(at)) ? at : undefined;
  };
}
