import type { SchemaVersion } from "../standard/index.js";
import type { MaterialLibrary } from "./entity.js";
import type { Findings } from "./Findings.js";
import type { FileEntity, FileFlowLink, FileOpenPort, FileRelationship, Handover } from "./model.js";
import type { FileReadings } from "./property.js";
import type { MapConversion } from "./shapes/index.js";

/** All that reading one file gives. */
export interface FileModel {
  /** As the header spells it. */
  schema: string;
  version: SchemaVersion;
  authoringTool?: string;
  /** In an order that does not depend on that of the records. */
  entities: FileEntity[];
  relationships: FileRelationship[];
  library: MaterialLibrary;
  readings: FileReadings[];
  flowLinks: FileFlowLink[];
  openPorts: FileOpenPort[];
  handover: Handover;
  /** Whether it has any shape or placement at all. */
  hasShapes: boolean;
  mapConversion?: MapConversion;
  findings: Findings;
}
