import { once } from "../base/index.js";
import {
  carrierOfPort,
  type FlowCarrier,
  type FlowRole,
  flowRoleNamed,
  flowRoleOfClass,
  isVagueRole,
  NO_FLOW_ROLE,
} from "../model/index.js";
import type { Revision } from "../store/index.js";
import { acrossRevisions, type ByKey } from "./columns.js";
import type { Reader } from "./Reader.js";
import { shownClasses, shownTexts } from "./shownColumns.js";

/** A template is installed nowhere, and so has no role. */
export function flowRolesIn(reader: Reader, revisions: readonly Revision[]): Promise<ByKey<FlowRole>> {
  return acrossRevisions(revisions, async (revision) => {
    const [classes, column] = await shownClasses(reader, revision);
    const roles = classes.map(({ kind, template, ifcClass }) =>
      kind === "Element" && !template ? flowRoleOfClass(ifcClass, revision.version) : NO_FLOW_ROLE,
    );
    const vague = roles.map(isVagueRole);
    const [types, names] = vague.includes(true)
      ? await Promise.all([shownTexts(reader, revision, "predefinedType"), shownTexts(reader, revision, "name")])
      : [];
    const ofClass = (ordinal: number) => roles[column[ordinal] as number] as FlowRole;
    const named = once((ordinal: number) =>
      flowRoleNamed(ofClass(ordinal), types?.[ordinal] ?? null, names?.[ordinal] ?? null),
    );
    return (ordinal) => (vague[column[ordinal] as number] ? named(ordinal) : ofClass(ordinal));
  });
}

export const portCarriersIn = (reader: Reader, revisions: readonly Revision[]): Promise<ByKey<FlowCarrier | null>> =>
  acrossRevisions(revisions, async (revision) => {
    const types = await shownTexts(reader, revision, "predefinedType");
    return (ordinal) => carrierOfPort(types[ordinal]);
  });
