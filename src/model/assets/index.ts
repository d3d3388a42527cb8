// What an asset register wants to know, and the properties that say it.

export { AssetReader, isEmailAddress, periodIn } from "./AssetReader.js";
export { propertiesSaying } from "./homes.js";
export { fieldsFollowing, sourceFieldNamed, sourcesOf } from "./sources.js";
