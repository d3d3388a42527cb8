// Every change to the store.

export type { SeriesInput } from "./addReadings.js";
export { backup, type Manifest, restore } from "./backup/index.js";
export { Importer, numberModel, summaryOf, tooLarge } from "./imports/index.js";
export { Writer } from "./Writer.js";
