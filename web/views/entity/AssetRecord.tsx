import type { FragmentOf } from "gql.tada";
import { graphql } from "../../api/graphql";
import { Editable } from "../../edit/Editable";
import type { Edit } from "../../edit/edits";
import { Facts } from "../../parts/Facts";
import { Panel } from "../../parts/Panel";

export const ASSET = graphql(`fragment Asset on AssetRecord {
  maintainable assetIdentifier tagNumber manufacturer modelNumber serialNumber barCode installedOn warrantyStartsOn warrantyEndsOn expectedLifeYears
}`);
type Asset = FragmentOf<typeof ASSET>;

const FIELDS = [
  ["assetIdentifier", "Asset number", "text"],
  ["tagNumber", "Tag number", "text"],
  ["manufacturer", "Manufacturer", "text"],
  ["modelNumber", "Model number", "text"],
  ["serialNumber", "Serial number", "text"],
  ["barCode", "Bar code", "text"],
  ["installedOn", "Installed", "date"],
  ["warrantyStartsOn", "Warranty from", "date"],
  ["warrantyEndsOn", "Warranty until", "date"],
  ["expectedLifeYears", "Life in years", "number"],
  ["maintainable", "Maintainable", "boolean"],
] as const;

export function AssetRecord({ id, asset, edits }: { id: string; asset: Asset; edits: readonly Edit[] }) {
  const facts = FIELDS.map(([field, label, kind]) => {
    const path = `asset.${field}`;
    return [
      label,
      <Editable
        key={path}
        id={id}
        path={path}
        label={label}
        kind={kind}
        value={asset[field]}
        edit={edits.find((edit) => edit.path === path)}
      />,
    ];
  });
  return (
    <Panel title="Asset record">
      <Facts facts={Object.fromEntries(facts)} />
    </Panel>
  );
}
