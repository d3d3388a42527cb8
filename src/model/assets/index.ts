// What an asset register wants to know, and the properties that say it.
export { AssetReader, isEmailAddress, periodIn } from "./AssetReader.js";
export {
  ASSET_FIELDS,
  ASSET_KINDS,
  type AssetField,
  type AssetRecord,
  borrowedFields,
  foldLabel,
  isAssetField,
  LABEL_FIELDS,
  labelsOf,
} from "./assetRecord.js";
export { propertiesSaying } from "./homes.js";
export { fieldsFollowing, type SourceField, sourceFieldNamed, sourcesOf } from "./sources.js";
