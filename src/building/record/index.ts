// How a project is written down: cells, the layers that hold a column, and the tables that list those. All of it is pure.

export { CellMaker, type CellRowOfEntity, cellsDiffering, fieldsOfNode } from "./CellMaker.js";
export {
  areEqualCells,
  type ClassEntry,
  type ColumnName,
  type EntityCells,
  emptyCellOf,
  isInstalled,
  nameInProject,
  type ProjectCells,
  type PropertyCell,
  type PropertyName,
  propertyColumnName,
  propertyOfColumn,
  type RoomsCell,
  type SetLayout,
} from "./columnNames.js";
export type { FileBlobs, GeometryBlobs, StoredLinks, StoredLocation } from "./fileBlobs.js";
export { bodyPackName, geometryBlobName } from "./fileBlobs.js";
export { Layer, LayerBuilder, type LayerStore, withLayer } from "./layers.js";
export type { ColumnState, ColumnTable } from "./table.js";
export { changesFromText, changesToText, checkpointOf, tableFromText, tableToText, withChanges } from "./table.js";
