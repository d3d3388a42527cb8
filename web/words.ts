export const count = (value: number): string => value.toLocaleString("en-US");
export const counted = (value: number, one: string, many = `${one}s`): string =>
  `${count(value)} ${value === 1 ? one : many}`;
export const rounded = (value: number): string => value.toLocaleString("en-US", { maximumSignificantDigits: 5 });

const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1).toLowerCase();

/** IfcCoolingTower reads as "Cooling tower". */
export const classLabel = (ifcClass: string): string =>
  capitalised(ifcClass.replace(/^Ifc/, "").replace(/(?<=[a-z])(?=[A-Z])/g, " "));

/** NO_TYPE reads as "No type". */
export const codeLabel = (code: string): string => capitalised(code.replaceAll("_", " "));

/** CHILLEDWATER reads as "Chilled water". A file's own word stays as it is. */
export const mediumLabel = (medium: string): string =>
  /^[A-Z]+$/.test(medium) ? codeLabel(medium.replace(/\B(COLD|HOT|WATER|CONDITIONING)/g, " $1")) : medium;

/** What something goes without. */
export const mediaLabel = (media: readonly string[]): string =>
  media.map((medium) => (medium === "ELECTRICAL" ? "Power" : mediumLabel(medium))).join(", ") || "Its supply";

/** The trade's words for an element's two states, and for turning it on. */
export function offWords(ifcClass: string): { off: string; on: string; turnOn: string } {
  if (/^Ifc(Valve|Damper)$/.test(ifcClass)) return { off: "Shut", on: "Open", turnOn: "Open" };
  if (/^Ifc(Switching|Protective)Device$/.test(ifcClass))
    return { off: "Switched off", on: "Switched on", turnOn: "Switch on" };
  return { off: "Out of service", on: "In service", turnOn: "Start" };
}

export interface Nameable {
  name: string | null;
  ifcClass: string;
  longName?: string | null;
  /** Its type. */
  product?: { name: string | null } | null;
  asset?: { assetIdentifier: string | null; tagNumber: string | null };
}

/** Revit writes `Family:Type:29550827`, and often the same words twice. */
function withoutExportersNoise(name: string): string {
  const words = /^(.+:.+?):\d{4,}(?::\d+)?$/.exec(name)?.[1];
  if (!words) return name;
  const parts = [
    ...new Set(
      words
        .replace(/^M_/, "")
        .split(":")
        .map((part) => part.trim()),
    ),
  ];
  return parts
    .filter((part) => !parts.some((other) => other !== part && /\p{L}{3}/u.test(part) && other.includes(part)))
    .join(", ");
}

/** An asset leads with its label, and a room's number is followed by its name. */
export function nameOf({ name, ifcClass, longName, asset, product }: Nameable): string {
  const own = withoutExportersNoise(name?.trim() || (product?.name ? `${classLabel(ifcClass)} ${product.name}` : ""));
  const label = asset?.assetIdentifier ?? asset?.tagNumber;
  const isRoom = ifcClass === "IfcSpace";
  const parts = [label !== own && label, own, (isRoom || !own) && longName?.trim() !== own && longName?.trim()];
  return parts.filter(Boolean).join(isRoom ? " " : " · ") || `Unnamed ${classLabel(ifcClass).toLowerCase()}`;
}

/** A value of an edit or a change, in a sentence. */
export const valueText = (value: unknown): string =>
  value == null ? "nothing" : typeof value === "string" ? value || "empty text" : JSON.stringify(value);

export const instant = (iso: string): string =>
  new Date(iso).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });

/** To the second, and with its time zone. */
export const exactInstant = (iso: string): string =>
  new Date(iso).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "long" });

const FIELD_LABELS: Record<string, string> = {
  off: "Shut, off or out of service",
  space: "Room",
  spaces: "Other rooms",
  spaceBasis: "Room known from",
  container: "Place in the file",
  sameAs: "The same as",
};

/** `asset.serialNumber` reads as "Serial number". A property keeps its set and its name. */
export function fieldLabel(path: string): string {
  const name = path.replace(/^(asset|attributes)\./, "");
  if (name.includes(".")) return name;
  return Object.hasOwn(FIELD_LABELS, name) ? (FIELD_LABELS[name] as string) : codeLabel(classLabel(name));
}

export const { compare: byName } = new Intl.Collator("en", { numeric: true });

interface Described {
  ifcClass: string;
  tag?: string | null;
  space?: Parameters<typeof nameOf>[0] | null;
}

/** What tells namesakes apart in a list. */
export const detailOf = ({ ifcClass, tag, space }: Described): string =>
  [classLabel(ifcClass), tag, space && nameOf(space)].filter(Boolean).join(" · ");
