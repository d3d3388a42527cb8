import { searchText } from "../base/index.js";

const ON = "true on active running run open opened yes enabled occupied alarm start started ein an aktiv marche aan";
const OFF = "false off inactive stopped stop closed no disabled unoccupied normal aus inaktiv arret uit";

const STATES = new Map([ON, OFF].flatMap((words, index) => words.split(" ").map((word) => [word, 1 - index] as const)));

/** 1 or 0 for a word that a two-state point shows. */
export const stateIn = (text: string): number | undefined =>
  text.length < 12 ? STATES.get(searchText(text)) : undefined;
