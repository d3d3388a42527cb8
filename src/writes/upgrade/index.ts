// Brings what earlier releases stored into today's format: stores of formats 1 to 4, and backups of formats 1 to 3.

export type { Adoption } from "./adopt.js";
export { adoptBackup, entriesOfFormer, type FormerManifest } from "./formerBackup.js";
export { upgradeStore } from "./upgradeStore.js";
