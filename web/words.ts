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

export const nameOf = ({ name, ifcClass }: { name: string | null; ifcClass: string }): string =>
  name?.trim() || `Unnamed ${classLabel(ifcClass).toLowerCase()}`;

export const instant = (iso: string): string =>
  new Date(iso).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
