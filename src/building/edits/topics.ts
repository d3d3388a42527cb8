import {
  EDITABLE_TEXTS,
  type EditTarget,
  fieldsFollowing,
  LABEL_FIELDS,
  type NameMatch,
  outerNamesOf,
  type SourceField,
  sourceFieldNamed,
} from "../../model/index.js";

/** Something that edits bear on. A cache goes by the last change to its own topics, and so outlives all other edits. */
export type Topic =
  `field ${string}` | `property ${string}` | `source ${SourceField}` | "properties" | "space" | "types";

export const fieldTopic = (field: string): Topic => `field ${field}`;

function topicsOfSource(source: SourceField | undefined): Topic[] {
  const fields = source ? fieldsFollowing(source) : [];
  const isLabel = LABEL_FIELDS.some((field) => field === source);
  return [...fields, ...(isLabel ? ["labels", "search"] : [])].map(fieldTopic);
}

export function topicsOfTarget(target: EditTarget): Topic[] {
  switch (target.is) {
    case "text":
      return [EDITABLE_TEXTS[target.attribute], "search"].map(fieldTopic);
    case "class":
      return ["ifcClass", "maintainable"].map(fieldTopic);
    case "predefined_type":
      return [fieldTopic("predefinedType")];
    case "space":
      return ["space"];
    case "asset":
      return ["properties", `source ${target.field}`, ...topicsOfSource(target.field)];
    case "property":
      return ["properties", `property ${target.name}`, ...topicsOfSource(sourceFieldNamed(target.name))];
  }
}

/** The edit of an asset field also changes the properties that say it. */
export function topicsOfProperty(name: NameMatch): Topic[] {
  if (typeof name !== "string") return ["properties"];
  const source = sourceFieldNamed(name);
  const own = [name, ...outerNamesOf(name)].map((each): Topic => `property ${each}`);
  return source ? [...own, `source ${source}`] : own;
}
