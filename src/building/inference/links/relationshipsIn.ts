import { type EntityKey, entityKeyOf, keyBeside, ordinalOf } from "../../../base/index.js";
import { lineageOf } from "../../../standard/index.js";
import type { Revision } from "../../../store/index.js";
import type { ByKey } from "../../columns.js";
import type { Reader } from "../../Reader.js";
import { classEntriesIn } from "../../shownColumns.js";

/** Each relationship of a class and its subclasses, as a way to ask for the entities in a role. */
export async function* relationshipsIn(
  reader: Reader,
  revision: Revision,
  ifcClass: string,
  /** Leaves out those without it. */
  needed?: string,
): AsyncGenerator<(role: string) => EntityKey[]> {
  const { roles, list } = await reader.blob(revision, "relationships");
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
  const [classOf, parents] = await Promise.all([classEntriesIn(reader, [revision]), reader.blob(revision, "parent")]);
  return (key) => {
    let at = key;
    while (classOf(at).kind === "Port" && (parents[ordinalOf(at)] as number) >= 0)
      at = keyBeside(at, parents[ordinalOf(at)] as number);
    return classOf(at).kind === "Element" && !classOf(at).template ? at : undefined;
  };
}
