// Writes a STEP file as ifcXML, sharing no code with the reader of ifcXML.

import { decodeString } from "../../src/read/step/decodeString.js";
import { classNamed } from "../../src/standard/classes.js";
import { dataTypeNamed } from "../../src/standard/dataTypes.js";
import { schemaVersionOf } from "../../src/standard/tables.js";

const escaped = (text) => text.replace(/[&<>"\n\r\t]/g, (sign) => `&#${sign.charCodeAt(0)};`);

function parse(tokens) {
  const token = tokens.shift();
  if (token === "(") {
    const items = [];
    while (tokens[0] !== ")") items.push(parse(tokens));
    tokens.shift();
    return items;
  }
  if (token === "$" || token === "*") return null;
  if (token[0] === "#") return { ref: `i${token.slice(1)}` };
  if (token[0] === "'") return { text: decodeString(token.slice(1, -1), () => {}) };
  if (token[0] === ".")
    return { word: { T: "true", F: "false", U: "unknown" }[token.slice(1, -1)] ?? token.slice(1, -1).toLowerCase() };
  return /^IFC/.test(token) ? { type: dataTypeNamed(token).name, value: parse(tokens)[0] } : { word: token };
}

function recordsOf(step) {
  const schema = /FILE_SCHEMA\s*\(\s*\(\s*'(\w+)/.exec(step)[1];
  const tokens = step
    .slice(step.indexOf("DATA;"))
    .match(/'(?:''|[^'])*'|\/\*.*?\*\/|[()]|[^\s,()=;']+/gs)
    .filter((token) => !token.startsWith("/*"))
    .slice(1, -2);
  const records = new Map();
  while (tokens.length)
    records.set(`i${tokens.shift().slice(1)}`, {
      ifcClass: classNamed(tokens.shift(), schemaVersionOf(schema)),
      values: parse(tokens),
    });
  return { schema, records };
}

const plain = (value) => (Array.isArray(value) ? value.map(plain).join(" ") : escaped(value.text ?? value.word));

/** With `short`, as IFC4 has it: plain values in XML attributes, and a type's relationship under each of its occurrences. */
export function ifcXmlOf(step, short) {
  const { schema, records } = recordsOf(String(step));
  const reference = ({ ref }, tag = records.get(ref).ifcClass.name) => `<${tag} ref="${ref}" xsi:nil="true"/>`;
  function item(value, type) {
    if (value.ref) return reference(value);
    const tag = `${value.type ?? (/^Ifc/.test(type) ? type : "double")}${short || !/^Ifc/.test(value.type ?? type) ? "-wrapper" : ""}`;
    return `<${tag}>${plain(value.value ?? value)}</${tag}>`;
  }
  const typings = [...records].filter(([, { ifcClass }]) => short && ifcClass.name === "IfcRelDefinesByType");
  const body = [...records].map(([id, { ifcClass, values }]) => {
    let [attributes, children] = ["", ""];
    ifcClass.attributes.forEach(({ name, type }, position) => {
      const value = values[position];
      if (value === null || (name === "RelatedObjects" && typings.some(([other]) => other === id))) return;
      const items = [value].flat(2);
      const isPlain = items.every((each) => each.word || (each.text !== undefined && !Array.isArray(value)));
      if (isPlain && short) attributes += ` ${name}="${plain(value)}"`;
      else if (value.ref && short && classNamed(type, "IFC4")) children += reference(value, name);
      else
        children += `<${name}>${isPlain && !Array.isArray(value) ? plain(value) : items.map((each) => item(each, type)).join("")}</${name}>`;
    });
    for (const [ref, typing] of typings)
      if (typing.values[4].some((each) => each.ref === id)) children += reference({ ref }, "IsTypedBy");
    return `<${ifcClass.name} id="${id}"${attributes}>${children}</${ifcClass.name}>`;
  });
  const namespaces = `xmlns="http://example.org/ifcXML/${schema}/final" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"`;
  const [open, close] = short
    ? [`<ifcXML ${namespaces}>`, "</ifcXML>"]
    : [`<ex:iso_10303_28 xmlns:ex="urn:iso"><uos ${namespaces}>`, "</uos></ex:iso_10303_28>"];
  return `<?xml version="1.0" encoding="UTF-8"?>\n${open}\n${body.join("\n")}\n${close}\n`;
}
