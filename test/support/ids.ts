// Writes small IDS files.

const restrictionOf = (terms) =>
  `<xs:restriction base="xs:string">${Object.entries(terms)
    .flatMap(([name, values]) => [values].flat().map((value) => `<xs:${name} value="${value}"/>`))
    .join("")}</xs:restriction>`;

/** A text is a simple value, and an object a restriction. */
const parameters = (values) =>
  Object.entries(values)
    .map(([name, value]) =>
      value === undefined
        ? ""
        : `<${name}>${typeof value === "object" ? restrictionOf(value) : `<simpleValue>${value}</simpleValue>`}</${name}>`,
    )
    .join("");

export const entity = (name, predefinedType?) => `<entity>${parameters({ name, predefinedType })}</entity>`;
export const attribute = (name, value?, more = "") => `<attribute ${more}>${parameters({ name, value })}</attribute>`;
export const property = (propertySet, baseName, value?, more = "") =>
  `<property ${more}>${parameters({ propertySet, baseName, value })}</property>`;
export const classification = (system, value?) => `<classification>${parameters({ value, system })}</classification>`;
export const material = (value?, more = "") => `<material ${more}>${parameters({ value })}</material>`;
export const partOf = (name, relation?) =>
  `<partOf ${relation ? `relation="${relation}"` : ""}>${entity(name)}</partOf>`;

export const specification = (applicability, requirements = "", occurs = 'minOccurs="1" maxOccurs="unbounded"') =>
  `<specification name="S" ifcVersion="IFC2X3"><applicability ${occurs}>${applicability}</applicability><requirements>${requirements}</requirements></specification>`;

/** Each specification has a line, from line 4. */
export const idsFile = (...specifications) =>
  `<?xml version="1.0"?>\n<ids xmlns="http://standards.buildingsmart.org/IDS" xmlns:xs="http://www.w3.org/2001/XMLSchema">\n<info><title>T</title></info><specifications>\n${specifications.join("\n")}\n</specifications></ids>`;
