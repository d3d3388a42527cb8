// All that touches Neo4j.

export type { BlockRow, NamedBytes } from "./blocks.js";
export {
  BlockWriter,
  blockRowsOf,
  fileBlockName,
  fromStored,
  listBlocks,
  randomName,
  readBlockRows,
  readBlocks,
  readSource,
  toStored,
  writeBlocks,
  writeSource,
} from "./blocks.js";
export { changeStore } from "./changeStore.js";
export type { CommitScope, Head, LoggedCommit, NextCommit } from "./commits.js";
export { appendCommit, CommitLog, commitRowOf, projectOfHead, reserveProject } from "./commits.js";
export type { DatabaseLogin, Run } from "./connection/index.js";
export { Database } from "./Database.js";
export { beginDraft, type Draft, discardBlocks, newPrefixIn, publishDrafts } from "./drafts.js";
export type { EventScope, ModelEvent, ModelEventKind } from "./events.js";
export { countEvents, findEvent, newEvent, readEvents } from "./events.js";
export { type GraphEdge, GraphWriter, type WeighedRows } from "./GraphWriter.js";
export { HEARTBEAT_MS, isLost } from "./heartbeat.js";
export { commitJob, createJob, finishJob, type Job, type JobChange, readJob, updateJobs } from "./jobs.js";
export { awaitLease, graphLeaseName, type Lease, leaseStateOf, renewLease, takeLease, underLease } from "./leases.js";
export { packLedger, readLedger, type StoredIds, unpackLedger, writeStoredIds } from "./ledgers.js";
export { DEFAULT_NEO4J_VERSION, LocalNeo4j } from "./managed/index.js";
export { FORMAT_VERSION } from "./migrate.js";
export { openStore } from "./openStore.js";
export { PooledReads } from "./PooledReads.js";
export { PackWriter, type Sized } from "./packs.js";
export {
  type AddedSeries,
  addedSeriesOf,
  appendBatch,
  type ChunkEntry,
  chunksById,
  cutSeries,
  fileBatches,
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
export type {
  AddedLink,
  Alignment,
  Aspect,
  Commit,
  CommitKind,
  CommitName,
  Entity,
  EntityVersion,
  FormerRevision,
  HistoryStart,
  ModelFacts,
  PlaceMatch,
  Project,
  ProjectFacts,
  RecordName,
  RequirementSet,
  Revision,
  RevisionContent,
  RevisionOrigin,
  StoredGeometry,
  WorkDone,
} from "./records.js";
export { emptyProject, projectAt } from "./records.js";
export { pastOf, type Snapshot, Snapshots, type StoreState, snapshotOf, snapshotWith } from "./Snapshots.js";
export { deleteLabelled, drain, sweep } from "./sweep.js";
export { createToken, hashOfSecret, type Rights, revokeToken, type Token } from "./tokens.js";
export type { Webhook, WebhookChange, WebhookState } from "./webhooks.js";
export { addWebhook, claimWebhook, listWebhooks, removeWebhook, updateWebhook, writeWebhook } from "./webhooks.js";
