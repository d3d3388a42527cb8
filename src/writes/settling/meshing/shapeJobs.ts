import { entityKeyOf, ordinalOf } from "../../../base/index.js";
import { classEntriesIn, ProjectView, type Reader, shapeRolesIn } from "../../../building/index.js";
import type { ShapeRole } from "../../../model/index.js";
import type { ShapeJob } from "../../../read/index.js";
import type { Project, Revision } from "../../../store/index.js";

const RANKS: Partial<Record<ShapeRole, number>> = { storey: 0, room: 1 };

/** The entities of a revision that may have a shape, storeys and rooms first. Only its own file says where each is. */
export async function shapeJobsOf(reader: Reader, project: Project, revision: Revision): Promise<ShapeJob[]> {
  const alone = new ProjectView(reader, project, [revision], true);
  const [whereabouts, classOf, roleOf, instances, parents, locations] = await Promise.all([
    alone.whereabouts(),
    classEntriesIn(reader, [revision]),
    shapeRolesIn(reader, [revision]),
    reader.fileData(revision, "instance"),
    reader.columns.get(revision, "parent"),
    reader.fileData(revision, "locations"),
  ]);
  const elevations = new Map(locations.map(({ ordinal, elevation }) => [ordinal, elevation]));
  const jobs = instances.flatMap((instance, ordinal): ShapeJob[] => {
    const key = entityKeyOf(revision.key, ordinal);
    if (instance === null) return [];
    const { kind, template } = classOf(key);
    if (template || !["Element", "Location", "Port"].includes(kind)) return [];
    const [storey, building] = (["storey", "building"] as const)
      .map((level) => whereabouts.locate(key, level))
      .map((found) => found && ordinalOf(found));
    const whole = kind === "Element" ? (instances[parents[ordinal] as number] ?? undefined) : undefined;
    return [{ ordinal, instance, role: roleOf(key), whole, storey, building, elevation: elevations.get(ordinal) }];
  });
  // In the file's order, the engine finds what it needs near what it has just read.
  return jobs.sort((a, b) => (RANKS[a.role] ?? 2) - (RANKS[b.role] ?? 2) || a.instance - b.instance);
}
