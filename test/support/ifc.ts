import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { findProperty } from "../../src/model/precedence.js";
import { checkModel } from "../../src/read/checks/checkModel.js";
import { readModel } from "../../src/read/ifc/readModel.js";
import { bufferSource } from "../../src/read/step/source.js";
import { classNamed } from "../../src/standard/classes.js";
import { schemaVersionOf } from "../../src/standard/tables.js";

export const pathOf = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));
export const samplePath = (name) => pathOf(`test/fixtures/${name}.ifc`);
export const sample = (name) => readFileSync(samplePath(name));

/** The GlobalId that the fixtures, the sample and `Ifc`, give to a name. */
export const guid = (name) => `0${name.replace(/[^A-Za-z0-9]/g, "_")}_`.padEnd(22, "0");

/** The records start on line 8. */
export const stepFile = (records, schema = "IFC4") =>
  `ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','Test','');\nFILE_SCHEMA(('${schema}'));\nENDSEC;\nDATA;\n${records}\nENDSEC;\nEND-ISO-10303-21;\n`;

export const text = (value) => `'${value.replaceAll("\\", "\\\\").replaceAll("'", "''")}'`;
const written = (value) => (Array.isArray(value) ? `(${value.map(written)})` : (value ?? "$"));

/** Writes a small file, with attributes by name, so that one test can serve every schema version. */
export class Ifc {
  records = [];

  constructor(readonly schema = "IFC4") {}

  add(className, attributes = {}) {
    const { attributes: all } = classNamed(className, schemaVersionOf(this.schema));
    const unknown = Object.keys(attributes).find((name) => !all.some((attribute) => attribute.name === name));
    if (unknown) throw new Error(`${className} has no ${unknown} in ${this.schema}`);
    const id = `#${this.records.length + 1}`;
    const values = { GlobalId: text(guid(`r${this.records.length}`)), ...attributes };
    this.records.push(`${id}=${className.toUpperCase()}(${all.map(({ name }) => written(values[name]))});`);
    return id;
  }

  entity(className, name, attributes = {}) {
    return this.add(className, { GlobalId: text(guid(name)), Name: text(name), ...attributes });
  }

  unit(type, name, prefix?) {
    return this.add("IfcSIUnit", { UnitType: `.${type}.`, Name: `.${name}.`, Prefix: prefix && `.${prefix}.` });
  }

  project(...units) {
    return this.entity("IfcProject", "project", { UnitsInContext: this.add("IfcUnitAssignment", { Units: units }) });
  }

  /** Values are `IFCLABEL('x')` and the like, or references to properties. */
  set(name, values) {
    const properties = Object.entries<string>(values).map(([property, value]) =>
      value?.startsWith("#")
        ? value
        : this.add("IfcPropertySingleValue", { Name: text(property), NominalValue: value }),
    );
    return this.add("IfcPropertySet", { Name: text(name), HasProperties: properties });
  }

  define(entity, name, values) {
    this.add("IfcRelDefinesByProperties", {
      RelatedObjects: [entity],
      RelatingPropertyDefinition: this.set(name, values),
    });
    return entity;
  }

  type(type, ...occurrences) {
    this.add("IfcRelDefinesByType", { RelatingType: type, RelatedObjects: occurrences });
  }

  aggregate(whole, ...parts) {
    this.add("IfcRelAggregates", { RelatingObject: whole, RelatedObjects: parts });
    return whole;
  }

  contain(place, ...elements) {
    this.add("IfcRelContainedInSpatialStructure", { RelatingStructure: place, RelatedElements: elements });
  }

  group(group, ...members) {
    this.add("IfcRelAssignsToGroup", { RelatingGroup: group, RelatedObjects: members });
  }

  port(owner, direction, attributes = {}) {
    const port = this.add("IfcDistributionPort", { FlowDirection: direction && `.${direction}.`, ...attributes });
    if (owner) this.add("IfcRelNests", { RelatingObject: owner, RelatedObjects: [port] });
    return port;
  }

  join(a, b) {
    this.add("IfcRelConnectsPorts", { RelatingPort: a, RelatedPort: b });
  }

  flow(from, to, medium?) {
    const attributes = medium ? { SystemType: `.${medium}.` } : {};
    this.join(this.port(from, "SOURCE", attributes), this.port(to, "SINK", attributes));
  }

  /** Lengths are in the file's unit. */
  placement(origin = [0, 0, 0], attributes = {}) {
    return this.add("IfcLocalPlacement", {
      RelativePlacement: this.add("IfcAxis2Placement3D", { Location: this.point(origin) }),
      ...attributes,
    });
  }

  point(coordinates) {
    return this.add("IfcCartesianPoint", { Coordinates: coordinates.map((value) => value.toFixed(6)) });
  }

  /** An outline of [x, y] corners, drawn upwards from the origin. */
  prism(corners, height) {
    const points = corners.map((corner) => this.point(corner));
    const OuterCurve = this.add("IfcPolyline", { Points: [...points, points[0]] });
    return this.add("IfcExtrudedAreaSolid", {
      SweptArea: this.add("IfcArbitraryClosedProfileDef", { ProfileType: ".AREA.", OuterCurve }),
      Position: this.add("IfcAxis2Placement3D", { Location: this.point([0, 0, 0]) }),
      ExtrudedDirection: this.add("IfcDirection", { DirectionRatios: ["0.", "0.", "1."] }),
      Depth: height.toFixed(6),
    });
  }

  representation(Items, identifier = "Body", type = "SweptSolid") {
    return this.add("IfcShapeRepresentation", {
      RepresentationIdentifier: text(identifier),
      RepresentationType: text(type),
      Items,
    });
  }

  /** The attributes that give an entity a body at a place. */
  body(origin, ...Representations) {
    return {
      ObjectPlacement: this.placement(origin),
      Representation: this.add("IfcProductDefinitionShape", { Representations }),
    };
  }

  /** An entity whose body is a box, placed at its lowest corner. */
  box(className, name, [x0, y0, z0, x1, y1, z1], attributes = {}) {
    const [width, depth] = [x1 - x0, y1 - y0];
    const solid = this.prism(
      [
        [0, 0],
        [width, 0],
        [width, depth],
        [0, depth],
      ],
      z1 - z0,
    );
    return this.entity(className, name, { ...this.body([x0, y0, z0], this.representation([solid])), ...attributes });
  }

  /** A cube of 10 cm, in a file in metres. */
  spot(className, name, [x, y, z], attributes = {}) {
    return this.box(className, name, [x - 0.05, y - 0.05, z - 0.05, x + 0.05, y + 0.05, z + 0.05], attributes);
  }

  toString() {
    return stepFile(this.records.join("\n"), this.schema);
  }
}

export async function read(file, options = {}) {
  const model = await readModel(bufferSource(Buffer.isBuffer(file) ? file : Buffer.from(String(file))), options);
  checkModel(model);
  const named = (name) => model.entities.find((entity) => entity.name === name);
  return {
    ...model,
    named,
    fact: (entity, name, set?) => findProperty(named(entity).sets, name, set)?.fact,
    found: (code) => model.findings.examples.filter((finding) => finding.code === code),
  };
}
