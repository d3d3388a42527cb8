import { searchText } from "../../base/index.js";
import type { EntityFacts } from "../entity.js";
import { prevailingProperty } from "../precedence.js";
import type { PropertyFact, PropertySet } from "../property.js";

const SHUT = /^(normally ?)?(closed|shut|geschlossen|zu|fermee?|gesloten|dicht)$/;
const OPEN = /^(normally ?)?(open|offen|geoffnet|auf|ouverte?)$/;
const OFF = /^(normally ?)?(off|aus|arret|uit)$/;

/** "Normally open" describes their contacts with no hand or coil on them, and not the state of the circuit. */
const SPRING_LOADED = ["CONTACTOR", "MOMENTARYSWITCH", "STARTER", "RELAY", "KEYPAD"];

/** What a property says of a device's normal position, in a word. */
function positionIn({ name, value }: PropertyFact): string | undefined {
  const plain = /normal/i.test(name) ? searchText(name).replace(/\P{L}/gu, "") : "";
  const text = searchText(String(value ?? "")).trim();
  if (/^normal(position|state|stellung|zustand)$/.test(plain)) return text;
  const [, named] = /^(?:is)?normally(open|closed)$/.exec(plain) ?? [];
  if (named && /^(true|yes)$/.test(text)) return named;
  return named && /^(false|no)$/.test(text) ? (named === "open" ? "closed" : "open") : undefined;
}

/** Whether its file says that nothing normally passes it: a valve or a damper that is shut, a switch that is open. */
export function isNormallyOff(entity: EntityFacts, sets: readonly PropertySet[]): boolean {
  const isSwitch = entity.ifcClass === "IfcSwitchingDevice" || entity.ifcClass === "IfcProtectiveDevice";
  const isValve = entity.ifcClass === "IfcValve" || entity.ifcClass === "IfcDamper";
  if (entity.template || !(isValve || (isSwitch && !SPRING_LOADED.includes(entity.predefinedType ?? "")))) return false;
  const position = prevailingProperty(sets, ({ fact }) => positionIn(fact) !== undefined);
  const word = (position && positionIn(position.fact)) ?? "";
  return OFF.test(word) || (isSwitch ? OPEN : SHUT).test(word);
}
