// How statements reach Neo4j, and what its failures mean.

export { Connections, type DatabaseLogin } from "./Connections.js";
export { type Credentials, changePassword, tryStatement } from "./changePassword.js";
export { explainFailure, noAnswer } from "./explainFailure.js";
export { Receipts, receiptsIn, resetReceipts } from "./Receipts.js";
export { isWorthRetrying, pauseAfter, Silence, storyOf } from "./retries.js";
export { speaksTls } from "./speaksTls.js";
export type { CypherParameters, Effect, Run, Statement } from "./statements.js";
export { asUpkeep, CYPHER_FOLDER, cypherOf, effectOf } from "./statements.js";
export { checkRoomOn, freeBytesAt, LEAST_ROOM_BYTES, logFolderIn } from "./storeDisk.js";
