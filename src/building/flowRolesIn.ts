import { entityKeyOf, once, unique } from "../base/index.js";
import type { FlowCarrier, FlowRole } from "../model/index.js";
import {
  CONDUCTOR_FUNCTIONS,
  carrierOfPort,
  conductorRole,
  flowRoleNamed,
  flowRoleOfClass,
  isVagueRole,
  NO_FLOW_ROLE,
} from "../model/index.js";
import type { Revision } from "../store/index.js";
import { acrossRevisions, type ByKey } from "./byKey.js";
import { textsIn } from "./entityColumns.js";
import { propertyColumn } from "./propertyColumn.js";
import type { Reader } from "./Reader.js";
import type { ClassEntry } from "./record/index.js";

/** A template is installed nowhere, and so has no role. */
export function flowRolesIn(reader: Reader, revisions: readonly Revision[]): Promise<ByKey<FlowRole>> {
  return acrossRevisions(revisions, async (revision) => {
    const classes = await reader.columns.get(revision, "class");
    const ofClass = once((entry?: ClassEntry | null) =>
      entry?.kind === "Element" && !entry.template ? flowRoleOfClass(entry.ifcClass, revision.version) : NO_FLOW_ROLE,
    );
    const isVague = once(isVagueRole);
    const [types, names] = unique(classes).map(ofClass).some(isVague)
      ? await Promise.all([textsIn(reader, revision, "predefinedType"), textsIn(reader, revision, "name")])
      : [];
    const named = once((ordinal: number) =>
      flowRoleNamed(ofClass(classes[ordinal]), types?.[ordinal] ?? null, names?.[ordinal] ?? null),
    );
    const conductors = await Promise.all(CONDUCTOR_FUNCTIONS.map((each) => propertyColumn(reader, [revision], each)));
    const functionAt = (ordinal: number) =>
      conductors.map(({ valueAt }) => valueAt(entityKeyOf(revision.key, ordinal)) ?? "").join("");
    return (ordinal) => {
      const role = ofClass(classes[ordinal]);
      if (role.duty === "segment" && role.carrier === "CABLE") return conductorRole(role, functionAt(ordinal));
      return isVague(role) ? named(ordinal) : role;
    };
  });
}

export const portCarriersIn = (reader: Reader, revisions: readonly Revision[]): Promise<ByKey<FlowCarrier | null>> =>
  acrossRevisions(revisions, async (revision) => {
    const types = await textsIn(reader, revision, "predefinedType");
    return (ordinal) => carrierOfPort(types[ordinal]);
  });
