import type { Address } from "../../address";
import type { EntityFilter } from "../../api/graphql";

export const RELATED = ["location", "system", "group", "type", "parent"] as const;
export const NOWHERE: Partial<Record<(typeof RELATED)[number], [label: string, filter: EntityFilter]>> = {
  location: ["On no storey", { location: { classes: ["IfcBuildingStorey"] } }],
  system: ["In no system", { system: {} }],
};

/** Real files are mostly fittings, so a list opens on the assets. One who names a class means all of it. */
export const listsAssets = (address: Address): boolean =>
  address.kind ? address.kind === "assets" : !address.selector && !address.class;

export function filterOf(project: string, address: Address): EntityFilter {
  const filter: EntityFilter = { project, search: address.search, selector: address.selector };
  if (address.class) filter.classes = [address.class];
  if (address.id) filter.ids = [address.id];
  else if (listsAssets(address)) Object.assign(filter, { asset: { maintainable: true }, distinct: true });
  for (const relation of RELATED) {
    const id = address[relation];
    if (id === "none") filter.and = [...(filter.and ?? []), { not: NOWHERE[relation]?.[1] }];
    else if (id) filter[relation] = { ids: [id] };
  }
  return filter;
}
