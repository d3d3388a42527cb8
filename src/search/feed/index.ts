// The elements that an asset system must read again.
export type { ElementChange } from "./changesSince.js";
export { elementChanges, type FeedArgs } from "./elementChanges.js";
