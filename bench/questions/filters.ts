import type { Campus, CampusProperty, Dice } from "./Campus.js";

/** One condition, as Plenum's filter and as @neo4j/graphql's. */
export interface Filter {
  ours: object;
  theirs: object;
}
type Term = (campus: Campus, dice: Dice) => Filter;

function byProperty(campus: Campus, name: CampusProperty, ours: object, theirs: object): Filter {
  return {
    ours: { properties: [{ name, ...ours }] },
    theirs: {
      sets: { some: { name: { eq: campus.sets[name] }, properties: { some: { name: { eq: name }, ...theirs } } } },
    },
  };
}

/** The bounds lie between the values that there are. */
function within(campus: Campus, name: CampusProperty, from: number, width: number): Filter {
  const range = { gte: from + 0.05, lt: from + width + 0.05 };
  return byProperty(campus, name, { number: range }, { si: range });
}

const classes: Term = (campus, dice) => {
  const chosen = dice.someOf(campus.classes, 3);
  return {
    ours: { classes: chosen },
    theirs: { revision: { eq: campus.revision }, ifcClass: { in: chosen } },
  };
};
const power: Term = (campus, dice) => within(campus, "RatedPower", dice.below(98_000), 200 + dice.below(1800));
const sequence: Term = (campus, dice) => within(campus, "Sequence", dice.below(campus.size), 100 + dice.below(900));
const maker: Term = (campus, dice) => {
  const name = `Maker ${dice.below(12)}`;
  return byProperty(campus, "Manufacturer", { text: { eq: name } }, { text: { eq: name } });
};
const mark: Term = (campus, dice) => {
  const start = `M-${100 + dice.below(900)}`;
  return byProperty(campus, "Mark", { text: { startsWith: start } }, { text: { startsWith: start } });
};
const name: Term = (_, dice) => {
  const test = { name: { contains: String(100 + dice.below(900)) } };
  return { ours: test, theirs: test };
};

/** Each names classes, since the peer can start from no property's index, and would else look at every element. */
const SHAPES: Term[][] = [[power], [sequence], [mark], [maker, power], [name], [sequence, maker]].map((terms) => [
  classes,
  ...terms,
]);

/** One of several shapes, with values of its own. */
export function someFilter(campus: Campus, dice: Dice): Filter {
  const terms = dice.oneOf(SHAPES).map((term) => term(campus, dice));
  return {
    ours: { project: campus.project, and: terms.map(({ ours }) => ours) },
    theirs: { AND: terms.map(({ theirs }) => theirs) },
  };
}
