import { didYouMean, InputError, type PromiseOrValue, quoted, whenReady } from "../base/index.js";
import type { Reader } from "../building/index.js";
import type { EditTarget, TextAttribute } from "../model/index.js";
import { ASSET_FIELDS, EDITABLE_TEXTS, labelOf, nameTest, prevailingProperty } from "../model/index.js";
import type { Entity } from "../store/index.js";
import { type Leaf, parseValuePaths, type ValuePath } from "./filter/index.js";

const MAX_NAME = 255;
const EDITABLE =
  "Name, Description, Tag, LongName, class, predefined_type, space, off, asset.serialNumber and the like, or Set.Property";

/** Where a path leads, if that can be edited. A set or a property may be a pattern, which stands for one that is there. */
export type EditPath = Exclude<EditTarget, { is: "property" }> | Extract<Leaf, { is: "property" }>;

export function editablePart({ hops, leaf, pick }: ValuePath): EditPath | undefined {
  if (pick !== undefined) return undefined;
  const namesRoom = leaf.is === "id" || (leaf.is === "attribute" && leaf.name === "Name");
  if (hops.length) return hops.length === 1 && hops[0] === "space" && namesRoom ? { is: "space" } : undefined;
  if (leaf.is === "attribute")
    return Object.hasOwn(EDITABLE_TEXTS, leaf.name) ? { is: "text", attribute: leaf.name as TextAttribute } : undefined;
  if (leaf.is === "class" || leaf.is === "off") return { is: leaf.is };
  if (leaf.is === "predefinedType") return { is: "predefined_type" };
  return leaf.is === "asset" || leaf.is === "property" ? leaf : undefined;
}

/** One value path, whether or not it can be edited. */
export function onePath(text: string): ValuePath {
  const [path, ...others] = parseValuePaths(text);
  if (!path || others.length)
    throw new InputError(`${quoted(text)} is several paths. Put a name that has a comma in quotes.`);
  const { leaf } = path;
  if (leaf.is !== "property" || typeof leaf.set !== "string" || typeof leaf.name !== "string") return path;
  if (leaf.set.toLowerCase() === "asset")
    throw new InputError(
      `Unknown value path ${quoted(text)}.${didYouMean(
        text,
        ASSET_FIELDS.map((field) => `asset.${field}`),
      )}`,
    );
  if ([leaf.set, leaf.name].some((name) => !name.trim() || name.length > MAX_NAME))
    throw new InputError(`The names of a set and of a property must have 1 to ${MAX_NAME} characters.`);
  return path;
}

export function editPathOf(text: string): { path: EditPath; unit?: string } {
  const whole = onePath(text);
  const path = editablePart(whole);
  if (path) return { path, unit: whole.unit };
  const hint = whole.hops.length ? `Edit the ${whole.hops[0]} itself, by its own id.` : `These can: ${EDITABLE}.`;
  throw new InputError(`${quoted(text)} cannot be edited. ${hint}`);
}

/** Given the entity as it is shown. */
export function targetOn(reader: Reader, entity: Entity, path: EditPath): PromiseOrValue<EditTarget> {
  if (path.is !== "property") return path;
  const { set, name } = path;
  if (typeof set === "string" && typeof name === "string") return { is: "property", set, name };
  return whenReady(reader.setsOf(entity), (sets): EditTarget => {
    const [isSet, isName] = [nameTest(set), nameTest(name)];
    const found = prevailingProperty(sets, (property) => isSet(property.set) && isName(property.fact.name));
    if (!found)
      throw new InputError(
        `${labelOf(entity)} has no property that fits the pattern. Name the set and the property in full.`,
      );
    return { is: "property", set: found.set, name: found.fact.name };
  });
}
