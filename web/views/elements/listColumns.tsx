import type { FragmentOf } from "gql.tada";
import { graphql, NAMED } from "../../api/graphql";
import { propertyPath } from "../../edit/edits";
import { EntityLink, FileText } from "../../parts/links";
import type { PropertyName } from "../../parts/Picker";
import type { Column } from "../../parts/Table";
import { classLabel } from "../../words";

export const LISTED = graphql(
  `fragment Listed on Element {
  ...Named tag
  type { id name ifcClass } storey { id name ifcClass } space { ...Named } model { name } systems { name }
  asset { manufacturer modelNumber serialNumber assetIdentifier barCode installedOn warrantyEndsOn }
  propertySets(names: $sets) @include(if: $withProperties) { name properties(names: $names) { name text } }
}`,
  [NAMED],
);
type Listed = FragmentOf<typeof LISTED>;

/** `path` is the same column of an export. */
type ListColumn = Column<Listed> & { path: string };

const assetColumn = (title: string, field: keyof Listed["asset"], sort?: string): ListColumn => ({
  title,
  sort,
  path: `asset.${field}`,
  cell: ({ asset }) => <FileText text={asset[field]} />,
});

export const STANDARD_COLUMNS: Record<string, ListColumn> = {
  class: {
    title: "Class",
    path: "class",
    sort: "IFC_CLASS",
    className: "nowrap",
    cell: ({ ifcClass }) => classLabel(ifcClass),
  },
  type: {
    title: "Type",
    path: "type.Name",
    sort: "TYPE",
    className: "wraps",
    cell: ({ type }) => <EntityLink entity={type} />,
  },
  storey: {
    title: "Storey",
    path: "storey.Name",
    sort: "STOREY",
    cell: ({ storey }) => <EntityLink entity={storey} />,
  },
  room: { title: "Room", path: "space.Name", sort: "SPACE", cell: ({ space }) => <EntityLink entity={space} /> },
  system: {
    title: "System",
    path: "system.Name",
    cell: ({ systems }) => <FileText text={systems.map(({ name }) => name).join(", ")} />,
  },
  manufacturer: assetColumn("Manufacturer", "manufacturer"),
  modelNumber: assetColumn("Model number", "modelNumber"),
  serialNumber: assetColumn("Serial number", "serialNumber"),
  assetIdentifier: assetColumn("Asset number", "assetIdentifier"),
  barCode: assetColumn("Bar code", "barCode"),
  installedOn: assetColumn("Installed", "installedOn", "INSTALLED_ON"),
  warrantyEndsOn: assetColumn("Warranty until", "warrantyEndsOn", "WARRANTY_ENDS_ON"),
  tag: { title: "Tag", path: "Tag", sort: "TAG", cell: ({ tag }) => <FileText text={tag} /> },
  model: { title: "Model", path: "model", className: "muted clipped", cell: ({ model }) => model.name },
};

/** One of the standard columns, or a property. */
export type ColumnChoice = string | PropertyName;

export const USUAL_COLUMNS = ["class", "type", "storey", "room", "manufacturer"];

/** From an address, which anyone may have mistyped. */
export function choicesIn(text: string | null | undefined): ColumnChoice[] | undefined {
  const isChoice = (each: ColumnChoice | null) =>
    typeof each === "string"
      ? Object.hasOwn(STANDARD_COLUMNS, each)
      : typeof each?.set === "string" && typeof each.name === "string";
  try {
    return JSON.parse(text ?? "").filter(isChoice);
  } catch {
    return undefined;
  }
}

function columnOf(choice: ColumnChoice): ListColumn {
  if (typeof choice === "string") return STANDARD_COLUMNS[choice] as ListColumn;
  const textIn = ({ propertySets = [] }: Listed) =>
    propertySets.find(({ name }) => name === choice.set)?.properties.find(({ name }) => name === choice.name)?.text ??
    null;
  return { title: choice.name, path: propertyPath(choice), cell: (element) => <FileText text={textIn(element)} /> };
}

export const columnsOf = (choices: readonly ColumnChoice[]): ListColumn[] => [
  { title: "Name", path: "Name", sort: "NAME", className: "wraps", cell: (element) => <EntityLink entity={element} /> },
  ...choices.map(columnOf),
];
