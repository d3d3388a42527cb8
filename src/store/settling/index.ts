// What is stored of the work that follows an import: who does it, and what it found.

export type { JoiningEdge } from "./joiningEdges.js";
export { type Lease, releaseLease, renewLease, takeLease } from "./leases.js";
export { publishSettlement, stampOf } from "./settlements.js";
