// What a plan and the 3D view both show on top of the building.

export interface Mark {
  colour: string;
  /** A value, or what to do there. */
  note?: string;
  /** A sign to find it by, such as a step's number. */
  pin?: string;
}

export interface Marks {
  /** Where there are any, all else fades. */
  byId: ReadonlyMap<string, Mark>;
  legend: { colour: string; label: string }[];
  remark?: string;
}

export const NO_MARKS: Marks = { byId: new Map(), legend: [] };

/** These read on light and on dark. `around` is for the room that the focus is in. */
export const COLOURS = {
  focus: "#7a45d6",
  around: "#c4aef0",
  act: "#d0342c",
  loss: "#e08a00",
  reached: "#1f7fd1",
  enclosed: "#0f9aa8",
};

/** What stands in a building, as against its fabric. */
export const EQUIPMENT = [
  "IfcDistributionElement",
  "IfcBuildingElementProxy",
  "IfcTransportElement",
  "IfcFurnishingElement",
];

export const ONLY_SOME = "There are too many to colour them all.";

/** An element or a room, which other models may hold too. */
export interface Copied {
  id: string;
  sameAs?: readonly { id: string }[];
  /** A place's `sameAs`. */
  matches?: readonly { location: { id: string } }[];
}

/** A plan draws one copy, and which one is not known here. */
export const idsOf = ({ id, sameAs = [], matches = [] }: Copied): string[] => [
  id,
  ...[...sameAs, ...matches.map(({ location }) => location)].map((copy) => copy.id),
];

/** A later mark hides an earlier one. */
export const marksById = (marked: readonly (readonly [Copied, Mark])[]): Map<string, Mark> =>
  new Map(marked.flatMap(([thing, mark]) => idsOf(thing).map((id) => [id, mark] as const)));

const KIND_COLOURS = [
  "#1f7fd1",
  "#e08a00",
  "#1a9e6e",
  "#cc5fa0",
  "#7a45d6",
  "#d0342c",
  "#0f9aa8",
  "#8a8f2a",
  "#a5673f",
];
const OTHER_KINDS = "#7d8791";

/** The commonest kinds get a colour each. */
export function marksByKind(things: readonly (readonly [Copied, kind: string])[]): Marks {
  const counts = new Map<string, number>();
  for (const [, kind] of things) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  const kinds = [...counts].sort((a, b) => b[1] - a[1] || a[0].localeCompare(b[0])).map(([kind]) => kind);
  const legend = KIND_COLOURS.slice(0, kinds.length).map((colour, index) => ({
    colour,
    label: kinds[index] as string,
  }));
  const colours = new Map(legend.map(({ label, colour }) => [label, colour]));
  return {
    byId: marksById(things.map(([thing, kind]) => [thing, { colour: colours.get(kind) ?? OTHER_KINDS, note: kind }])),
    legend: kinds.length > legend.length ? [...legend, { colour: OTHER_KINDS, label: "Others" }] : legend,
  };
}

const RAMP = ["#2c7bb6", "#4fb0c6", "#b9b955", "#ee9a3a", "#d7301f"];

export interface Amount {
  thing: Copied;
  /** In SI, so that unlike units compare. */
  size: number;
  text: string;
}

/** Five equal bands from the least to the most. The legend gives what each band really holds. */
export function marksByAmount(amounts: readonly Amount[]): Marks {
  const rising = amounts.toSorted((a, b) => a.size - b.size);
  const [least, most] = [rising[0]?.size ?? 0, rising.at(-1)?.size ?? 0];
  const colourOf = ({ size }: Amount) =>
    RAMP[Math.min(RAMP.length - 1, Math.floor((RAMP.length * (size - least)) / (most - least || 1)))] as string;
  return {
    byId: marksById(rising.map((amount) => [amount.thing, { colour: colourOf(amount), note: amount.text }])),
    legend: RAMP.flatMap((colour) => {
      const band = rising.filter((amount) => colourOf(amount) === colour).map(({ text }) => text);
      return band.length ? { colour, label: [...new Set([band[0], band.at(-1)])].join(" to ") } : [];
    }),
  };
}
