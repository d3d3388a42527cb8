import { foldCase, unique } from "../base/index.js";
import type { Scalar } from "./property.js";

export interface AssetRecord {
  maintainable: boolean;
  manufacturer?: string;
  manufacturerName?: string;
  modelNumber?: string;
  serialNumber?: string;
  assetIdentifier?: string;
  barCode?: string;
  tagNumber?: string;
  installedOn?: string;
  warrantyStartsOn?: string;
  warrantyEndsOn?: string;
  warrantyGuarantor?: string;
  expectedLifeYears?: number;
}

/** Each field with the kind of its value. */
export const ASSET_KINDS = {
  maintainable: "boolean",
  manufacturer: "text",
  manufacturerName: "text",
  modelNumber: "text",
  serialNumber: "text",
  assetIdentifier: "text",
  barCode: "text",
  tagNumber: "text",
  installedOn: "day",
  warrantyStartsOn: "day",
  warrantyEndsOn: "day",
  warrantyGuarantor: "text",
  expectedLifeYears: "years",
} as const satisfies Record<keyof AssetRecord, string>;

export type AssetField = keyof typeof ASSET_KINDS;
export const ASSET_FIELDS = Object.keys(ASSET_KINDS) as AssetField[];
export const isAssetField = (name: string): name is AssetField => Object.hasOwn(ASSET_KINDS, name);

/** What a label on the equipment can say. */
export const LABEL_FIELDS = ["assetIdentifier", "barCode", "serialNumber", "tagNumber"] as const;

/** Equal for two readings of one label. */
export const foldLabel = (text: string): string => foldCase(text.trim().normalize("NFC"));

export const labelsOf = (asset: AssetRecord | undefined): string[] =>
  unique(LABEL_FIELDS.flatMap((field) => asset?.[field] ?? []).map(foldLabel));

/** Each field that a shared element's copy lacks comes from the first copy that has it. One that is maintainable makes all so. */
export function fieldsFromCopies(
  own: Partial<AssetRecord>,
  copies: readonly Partial<AssetRecord>[],
): Partial<AssetRecord> {
  const says = (value: Scalar | undefined) => value !== undefined && value !== false;
  const lacking = ASSET_FIELDS.filter((field) => !says(own[field]));
  const found = lacking.map((field) => [field, copies.map((copy) => copy[field]).find(says)] as const);
  return Object.fromEntries(found.filter(([, value]) => value !== undefined));
}
