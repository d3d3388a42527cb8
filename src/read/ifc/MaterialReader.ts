import { append, compareText, unique } from "../../base/index.js";
import type { MaterialDefinition, MaterialLibrary, StatedSet } from "../../model/index.js";
import type { FileUnits } from "./FileUnits.js";
import type { IfcFile } from "./IfcFile.js";
import type { IfcRecord } from "./IfcRecord.js";
import type { PropertyReader } from "./PropertyReader.js";
import { SetMerger } from "./SetMerger.js";

/** A class, the kind of definition that it gives, and the attribute with its parts if it is not itself the one part. */
const KINDS: [string, MaterialDefinition["kind"], string?][] = [
  ["IfcMaterial", "SINGLE"],
  ["IfcMaterialList", "LIST", "Materials"],
  ["IfcMaterialLayerSet", "LAYERS", "MaterialLayers"],
  ["IfcMaterialConstituentSet", "CONSTITUENTS", "MaterialConstituents"],
  ["IfcMaterialProfileSet", "PROFILES", "MaterialProfiles"],
  ["IfcMaterialLayer", "LAYERS"],
  ["IfcMaterialConstituent", "CONSTITUENTS"],
  ["IfcMaterialProfile", "PROFILES"],
];

/** Reads materials into a library, in which equal definitions stand once. */
export class MaterialReader {
  readonly library: MaterialLibrary = { materials: [], definitions: [] };
  readonly definitionAt: (index: number) => number | undefined;
  private readonly materialAt: (index: number) => number | undefined;
  private readonly definitions = new Map<string, number>();

  constructor(
    private readonly file: IfcFile,
    private readonly units: FileUnits,
  ) {
    this.definitionAt = file.memoize((record) => this.readDefinition(record));
    this.materialAt = file.memoize((record) =>
      record.is("IfcMaterial")
        ? this.library.materials.push({ name: record.text("Name"), category: record.text("Category"), sets: [] }) - 1
        : undefined,
    );
  }

  /** IFC allows one association, but some exporters write one for each material. */
  combine(indexes: number[]): number | undefined {
    const distinct = unique(indexes);
    if (distinct.length < 2) return distinct[0];
    const { definitions, materials } = this.library;
    const nameOf = (part: MaterialDefinition["parts"][number]) => materials[part.material ?? -1]?.name ?? "";
    const parts = distinct.flatMap((index) => definitions[index]?.parts ?? []);
    return this.add({ kind: "LIST", parts: parts.sort((a, b) => compareText(nameOf(a), nameOf(b))) });
  }

  readProperties(properties: PropertyReader): void {
    const stated = new Map<number, StatedSet[]>();
    for (const record of this.file.all("IfcMaterialProperties")) {
      const [material, set] = [this.materialAt(record.target("Material")), properties.setAt(record.index)];
      if (material !== undefined && set) append(stated, material, set);
    }
    const merger = new SetMerger();
    this.library.materials.forEach((material, index) => {
      material.sets = merger.merge([["OWN", stated.get(index)]]);
    });
  }

  private readDefinition(record: IfcRecord): number | undefined {
    const used = Math.max(record.target("ForLayerSet"), record.target("ForProfileSet"));
    if (used >= 0) return this.definitionAt(used);
    const [, kind, attribute] = KINDS.find(([className]) => record.is(className)) ?? [];
    if (!kind) return void this.file.report("MALFORMED_RECORD", record.index, "gives no material, and was left out");
    const parts = (attribute ? record.followAll(attribute) : [record]).map((part) =>
      part.is("IfcMaterial")
        ? { material: this.materialAt(part.index) }
        : {
            name: part.text("Name"),
            category: part.text("Category"),
            material: this.materialAt(part.target("Material")),
            thickness: this.units.siAttribute(part, "LayerThickness"),
            fraction: part.number("Fraction"),
          },
    );
    return this.add({ kind, name: record.text("Name") ?? record.text("LayerSetName"), parts });
  }

  private add(definition: MaterialDefinition): number {
    const signature = JSON.stringify(definition);
    const index = this.definitions.get(signature) ?? this.library.definitions.push(definition) - 1;
    this.definitions.set(signature, index);
    return index;
  }
}
