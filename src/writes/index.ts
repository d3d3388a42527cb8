// Every change to the store.

export { addReadings, type SeriesInput } from "./addReadings.js";
export { backup, type Manifest, restore } from "./backup/index.js";
export { Importer, numberModel, tooLarge } from "./imports/index.js";
export { addFlowLink, removeFlowLink, ruleOnLocations } from "./joinModels.js";
