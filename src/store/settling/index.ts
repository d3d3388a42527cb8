// What is stored of the work that follows an import: who does it, and what it found.

export { type GeometryBlobs, geometryBlobName, packName, publishGeometry, type StoredGeometry } from "./geometry.js";
export type { JoiningEdge } from "./joiningEdges.js";
export { type Lease, releaseLease, renewLease, settlingOf, takeLease } from "./leases.js";
export {
  hasSettlement,
  type LinkRow,
  type LinkRows,
  publishSettlement,
  publishVerdicts,
  type RoomsRow,
  readSettlement,
  SETTLEMENT_AGE_MS,
  type Settlement,
  type SettlementSummary,
  stampOf,
} from "./settlements.js";
