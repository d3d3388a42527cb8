import { Catalogue } from "./Catalogue.js";
import { real, StepWriter } from "./StepWriter.js";

export interface CampusOptions {
  elements: number;
  seed?: number;
  /** Of each element's shape; 0 for no geometry. */
  faces?: number;
  /** Gives every nth element another value, as a later export would. */
  changeEvery?: number;
  /** Only the networks, with no properties, and joined to each other so that one trace reaches them all. */
  networksOnly?: boolean;
}

const [STOREYS, ROOMS] = [10, 10];
const MEDIA = ["CHILLEDWATER", "AIRCONDITIONING", "ELECTRICAL"] as const;
type Medium = (typeof MEDIA)[number];

/** Writes buildings of ten storeys of ten rooms until there are enough elements. Water, air and power run in loops, and a ring main joins the buildings. */
export function generateCampus(
  path: string,
  { elements, seed = 1, faces = 16, changeEvery, networksOnly }: CampusOptions,
): void {
  const out = new StepWriter(path, seed);
  const catalogue = new Catalogue(out);
  const lists = new Map<string, Map<string, string[]>>();
  function relate(kind: "aggregates" | "contains" | "types" | "groups", one: string, member: string): void {
    const members = lists.get(kind) ?? lists.set(kind, new Map()).get(kind);
    (members?.get(one) ?? members?.set(one, []).get(one))?.push(member);
  }
  let count = 0;

  function place(ifcClass: string, name: string, parent: string, rest: string): string {
    const location = out.rooted(ifcClass, name, `$,$,$,$,.ELEMENT.,${rest}`);
    relate("aggregates", parent, location);
    return location;
  }

  function element(ifcClass: string, where: string, how: "contains" | "aggregates" = "contains"): string {
    const number = ++count;
    const last = ifcClass === "DOOR" ? "2100.,900.,$,$,$" : "$";
    const made = out.rooted(
      `IFC${ifcClass}`,
      `${ifcClass}-${number}`,
      `$,${catalogue.geometry(networksOnly ? 0 : faces)},'${number}',${last}`,
    );
    relate(how, where, made);
    if (networksOnly) return made;
    relate("types", catalogue.type(ifcClass), made);
    for (const set of catalogue.ownSets(number, number % (changeEvery ?? Infinity) === 0))
      out.rooted("IFCRELDEFINESBYPROPERTIES", null, `(${made}),${set}`);
    return made;
  }

  function connect(from: string, to: string, medium: Medium): void {
    const ports = [
      [from, "SOURCE"],
      [to, "SINK"],
    ].map(([owner, direction]) => {
      const port = out.rooted(
        "IFCDISTRIBUTIONPORT",
        direction === "SINK" ? "In" : "Out",
        `$,$,$,.${direction}.,$,.${medium}.`,
      );
      out.rooted("IFCRELNESTS", null, `${owner},(${port})`);
      return port;
    });
    out.rooted("IFCRELCONNECTSPORTS", null, `${ports},$`);
  }

  function building(name: string, site: string): string {
    const whole = place("IFCBUILDING", name, site, "$,$,$");
    const systems = new Map(
      MEDIA.map((medium) => [medium, out.rooted("IFCDISTRIBUTIONSYSTEM", `${name} ${medium}`, `$,$,.${medium}.`)]),
    );
    /** A run of new elements, which starts at `from` and may end at `to`. */
    function run(medium: Medium, where: string, from: string, classes: string, to?: string): string[] {
      const made = classes.split(" ").map((ifcClass) => element(ifcClass, where));
      for (const [i, each] of made.entries()) {
        relate("groups", systems.get(medium) as string, each);
        connect(made[i - 1] ?? from, each, medium);
      }
      if (to) connect(made.at(-1) as string, to, medium);
      return made;
    }
    const withFans = (ifcClass: string, where: string) => {
      const unit = element(ifcClass, where);
      for (let fan = 0; fan < 2; fan++) element("FAN", unit, "aggregates");
      return unit;
    };
    const chiller = element("CHILLER", whole);
    const tower = withFans("COOLINGTOWER", whole);
    connect(chiller, tower, "CHILLEDWATER");
    const [, riser = ""] = run("CHILLEDWATER", whole, tower, "PUMP PIPEFITTING");
    const main = element("TRANSFORMER", whole);
    connect(main, chiller, "ELECTRICAL");
    if (networksOnly) connect(chiller, main, "ELECTRICAL");
    for (let level = 0; level < STOREYS && count < elements; level++) {
      const storey = place("IFCBUILDINGSTOREY", `${name} level ${level}`, whole, real(level * 4000));
      const unit = withFans("UNITARYEQUIPMENT", storey);
      const [, board = ""] = run("ELECTRICAL", storey, main, "PROTECTIVEDEVICE ELECTRICDISTRIBUTIONBOARD", unit);
      let [supply = ""] = run("CHILLEDWATER", storey, riser, "VALVE");
      if (networksOnly) connect(riser, unit, "CHILLEDWATER");
      const back = element("VALVE", storey);
      connect(back, chiller, "CHILLEDWATER");
      let air = unit;
      for (let number = 0; number < ROOMS && count < elements; number++) {
        const room = place("IFCSPACE", `${name} ${level}.${number}`, storey, "$,$");
        supply = run(
          "CHILLEDWATER",
          room,
          supply,
          "PIPEFITTING PIPESEGMENT VALVE PIPESEGMENT COIL PIPESEGMENT VALVE PIPEFITTING",
          back,
        )[0] as string;
        air = run(
          "AIRCONDITIONING",
          room,
          air,
          "DUCTFITTING DUCTSEGMENT DAMPER DUCTSEGMENT AIRTERMINAL DUCTSEGMENT",
          unit,
        )[0] as string;
        run(
          "ELECTRICAL",
          room,
          board,
          "PROTECTIVEDEVICE CABLESEGMENT LIGHTFIXTURE LIGHTFIXTURE",
          number ? undefined : main,
        );
        if (!networksOnly)
          for (const ifcClass of ["WALL", "WALL", "WALL", "WALL", "DOOR", "COVERING", "FURNITURE"])
            element(ifcClass, room);
      }
    }
    return chiller;
  }

  const site = place("IFCSITE", "Campus", catalogue.project(), "$,$,$,$,$");
  const chillers: string[] = [];
  while (count < elements) chillers.push(building(`Block ${chillers.length + 1}`, site));
  if (chillers.length > 1)
    for (const [i, chiller] of chillers.entries())
      connect(chiller, chillers[(i + 1) % chillers.length] as string, "CHILLEDWATER");
  for (const [one, members] of lists.get("aggregates") ?? [])
    out.rooted("IFCRELAGGREGATES", null, `${one},(${members})`);
  for (const [one, members] of lists.get("contains") ?? [])
    out.rooted("IFCRELCONTAINEDINSPATIALSTRUCTURE", null, `(${members}),${one}`);
  for (const [one, members] of lists.get("types") ?? []) out.rooted("IFCRELDEFINESBYTYPE", null, `(${members}),${one}`);
  for (const [one, members] of lists.get("groups") ?? [])
    out.rooted("IFCRELASSIGNSTOGROUP", null, `(${members}),$,${one}`);
  out.close();
}
