// All that touches Neo4j.

export {
  type AddedLink,
  type Additions,
  addLink,
  type LocationRuling,
  readAdditions,
  removeLink,
  setRuling,
  writeLink,
  writeRuling,
} from "./additions.js";
export { type BlobName, readBlobBytes, readBlobs, readSource, writeBlobBytes, writeSource } from "./blobs.js";
export { changeStore } from "./changeStore.js";
export { type BoundFilter, type EdgeRelation, matchingKeys } from "./compileFilter.js";
export type { CypherParameters, DatabaseLogin, Run } from "./connection/index.js";
export { Database } from "./Database.js";
export {
  addEditBatch,
  type EditedNode,
  editedNodeDigests,
  graphStampOf,
  type NextBatch,
  readEditBatches,
  restoreEditBatch,
  stampGraph,
  writeEditedNodes,
} from "./edits/index.js";
export {
  countEvents,
  type EventScope,
  findEvent,
  type ModelEvent,
  type ModelEventKind,
  readEvents,
  restoreEvent,
} from "./events.js";
export { currentRevision, outdatedRevisions, readableRevisions, revisionsOfModels } from "./findRevisions.js";
export { allFinished, type NumberedModel, writeGraph } from "./graph/index.js";
export { HEARTBEAT_MS, isLost } from "./heartbeat.js";
export { createJob, type Job, type JobChange, readJob, updateJobs } from "./jobs.js";
export { packLedger, readLedger, type StoredIds, writeStoredIds } from "./ledgers.js";
export { DEFAULT_NEO4J_VERSION, LocalNeo4j } from "./managed/index.js";
export { type EntityName, entitiesById, entitiesByKey, type Sized, setsByKey, textOfEntityName } from "./nodeReads.js";
export { openStore } from "./openStore.js";
export { PooledReads } from "./PooledReads.js";
export {
  type AddedSeries,
  addedSeriesOf,
  appendBatch,
  type ChunkEntry,
  chunksById,
  cutSeries,
  fileBatches,
  holdersOfFileSeries,
  isUntied,
  type LatestReading,
  LatestReadings,
  type LogState,
  lockSeries,
  moveSeries,
  numberedRunsIn,
  ReadingBatch,
  ReadingLog,
  readTies,
  reshapeSeries,
  type SeriesHead,
  type SeriesMove,
  type SeriesRun,
  type StoredSeries,
  seriesKeyOf,
  seriesOfUntied,
  seriesWithPrefix,
  storedSeries,
  type Tie,
  unfiledBatchesIn,
  untiedPrefixOf,
  writeSeries,
  writeTies,
} from "./readings/index.js";
export {
  assetsByKey,
  distinctTexts,
  propertyNumbers,
  propertyRecords,
  propertyValues,
  type StoredValue,
  type TextSource,
  type ValueRow,
} from "./reads.js";
export {
  type Blobs,
  type ClassEntry,
  type Entity,
  originOf,
  type PropertyDefinition,
  type Revision,
  type RevisionContent,
  type RevisionOrigin,
  type StoredLinks,
} from "./records.js";
export {
  hasCheckedRequirements,
  putRequirements,
  type RequirementFile,
  readIdsFile,
  readRequirements,
  removeRequirements,
  type StoredRequirements,
  verdictStampOf,
  writeRequirements,
} from "./requirements.js";
export {
  beginRevision,
  type Draft,
  deleteModel,
  finishJob,
  prune,
  publish,
  publishNext,
  replaceRevision,
} from "./revisions.js";
export { type Project, type Snapshot, Snapshots, snapshotOf } from "./Snapshots.js";
export {
  type GeometryBlobs,
  geometryBlobName,
  hasSettlement,
  type JoiningEdge,
  type Lease,
  type LinkRow,
  type LinkRows,
  packName,
  publishGeometry,
  publishSettlement,
  publishVerdicts,
  type RoomsRow,
  readSettlement,
  releaseLease,
  renewLease,
  type Settlement,
  type SettlementSummary,
  type StoredGeometry,
  settlingOf,
  stampOf,
  takeLease,
} from "./settling/index.js";
export { sweep } from "./sweep.js";
export { createToken, hashOfSecret, type Rights, revokeToken, type Token } from "./tokens.js";
export {
  addWebhook,
  claimWebhook,
  listWebhooks,
  removeWebhook,
  updateWebhook,
  type Webhook,
  type WebhookChange,
  type WebhookState,
  writeWebhook,
} from "./webhooks.js";
