import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, it } from "vitest";
import { guid } from "../support/ifc.js";
import * as plain from "../support/plainBuilding.js";
import { SEED } from "../support/seed.js";
import { newProject, useServer, withServer } from "../support/server.js";

const server = useServer();
const HISTORIES = Number(process.env.PLENUM_RANDOM_PROJECTS ?? 1);
const STEPS = 60;
const THRESHOLD = 500;

class History {
  project = newProject();
  building = plain.emptyBuilding();
  /** Each with its commit, the building before and after, and the instant at which it was read. */
  steps = [];
  /** What an asset system has that follows the feed. */
  mirror = { cursor: null, rows: new Map() };
  count = 0;

  constructor(seed) {
    this.dice = fc.sample(fc.noBias(fc.nat(9999)), { seed, numRuns: 100 * STEPS });
  }

  roll = (sides) => this.dice.pop() % sides;
  pick = (items) => items[this.roll(items.length)];
  idOf = (thing) => `${this.project}/${thing[0]}/${guid(thing.slice(2))}`;
  roomId = (room) => this.idOf(`${plain.ROOMS.a.includes(room) ? "a" : "b"}/${room}`);
  thingOf = (id) => `${id.split("/")[1]}/${id.split("/")[2].slice(1, 3)}`;
  /** No two are the same, and they lie on both sides of the threshold. */
  newPower = () => ++this.count + 1000 * this.roll(2);

  async mutate(call) {
    expect((await server.mutate(call)).userErrors, call).toEqual([]);
  }

  /** Each gives the building as it must be afterwards, or nothing if it cannot be done now. */
  moves = {
    import: async () => {
      const { building } = this;
      const model = this.pick(["a", "a", "b"]);
      const things = {};
      for (const name of plain.THINGS[model].filter(() => this.roll(5))) {
        const old = building.files[model]?.[name];
        const edited = !/E[12]/.test(name) && plain.editOn(building, `${model}/${name}`, "Duty.Power")?.value;
        const fresh = {
          room: this.pick(plain.ROOMS[model]),
          power: this.newPower(),
          serial: this.roll(2) ? `F${++this.count}` : null,
        };
        things[name] = old && this.roll(3) ? { ...old, power: (this.roll(2) && edited) || old.power } : fresh;
      }
      if (JSON.stringify(things) === JSON.stringify(building.files[model])) return undefined;
      await server.load(`${this.project}/${model}`, plain.fileText(model, things));
      return plain.withFile(building, model, things);
    },
    edit: async () => {
      const { building } = this;
      const [thing, path] = [
        this.pick(plain.thingsIn(building)),
        this.pick(["asset.serialNumber", "Duty.Power", "space"]),
      ];
      if (!thing) return undefined;
      const here = plain.placeOf(building, plain.shownOf(building, thing).room);
      // An edit that one of the files could absorb is left to the tests of edits.
      const stated = plain.copiesOf(building, thing).map((copy) => building.files[copy[0]][copy.slice(2)].room);
      const rooms = plain
        .roomsIn(building)
        .filter((room) => plain.placeOf(building, room) !== here && !stated.includes(room));
      const isReset = plain.editOn(building, thing, path) && !this.roll(3);
      const value = isReset
        ? undefined
        : path === "space"
          ? this.pick(rooms)
          : path === "Duty.Power"
            ? this.newPower()
            : `S${++this.count}`;
      if (value === undefined && !isReset) return undefined;
      await server.edit([
        this.idOf(thing),
        path,
        value && path === "space" ? this.roomId(value) : value,
        isReset ? { reset: true } : {},
      ]);
      return plain.withEdit(building, thing, path, value);
    },
    link: async () => {
      const { building } = this;
      const single = plain.thingsIn(building).filter((thing) => !/E[12]/.test(thing));
      const link = (!this.roll(3) && this.pick(building.links)) || `${this.pick(single)} ${this.pick(single)}`;
      const [from, to] = link.split(" ");
      if (from === to) return undefined;
      const isThere = building.links.includes(link);
      await this.mutate(
        `${isThere ? "flowLinkRemove" : "flowLinkAdd"}(from: "${this.idOf(from)}", to: "${this.idOf(to)}")`,
      );
      return {
        ...building,
        links: isThere ? building.links.filter((other) => other !== link) : [...building.links, link],
      };
    },
    match: async () => {
      const { files, isMatched } = this.building;
      if (!files.a || !files.b) return undefined;
      await this.mutate(
        `locationMatchSet(a: "${this.roomId("R1")}", b: "${this.roomId("S1")}", same: ${isMatched ? null : true})`,
      );
      return { ...this.building, isMatched: !isMatched };
    },
    delete: async () => {
      const model = this.pick(["a", "b"]);
      if (!this.building.files[model]) return undefined;
      await this.mutate(`modelDelete(id: "${this.project}/${model}")`);
      return plain.withFile(this.building, model, null);
    },
    undo: async () => {
      const last = this.steps.at(-1);
      const step = this.roll(2)
        ? last
        : this.pick(this.steps.filter(({ before, after }) => before.files === after.files));
      if (!step) return undefined;
      const undone = step.before.files === step.after.files ? plain.withStepUndone(this.building, step) : step.before;
      const { userErrors } = await server.mutate(`commitUndo(id: "${step.commit}")`);
      expect(userErrors.map(({ code }) => code)).toEqual(undone ? [] : ["STALE"]);
      return undone;
    },
  };

  /** All that the API says, in every way that it can be asked. */
  async answers(client, asOf?) {
    const { project } = this;
    const scope = `project: "${project}"`;
    const rooms = [...plain.ROOMS.a, ...plain.ROOMS.b];
    const inRoom = (room) =>
      `${room}: elements(filter: { ${scope}, location: { ids: ["${this.roomId(room)}"] } }) { nodes { id } }`;
    const query = `{
      all: elements(filter: { ${scope} }) { nodes { id asset { serialNumber } space { name } property(name: "Power") { si } links { from { id } to { id } } } }
      strong: elements(filter: { ${scope}, properties: [{ name: "Power", number: { gt: ${THRESHOLD} } }] }) { nodes { id } }
      edited: elements(filter: { ${scope}, asset: { serialNumber: { startsWith: "S" } } }) { nodes { id } }
      sorted: elements(filter: { ${scope} }, orderBy: [{ property: { name: "Power" } }]) { nodes { id } }
      summary(filter: { ${scope} }, groupBy: [{ field: SPACE }], measures: [{ property: { name: "Power" } }]) { rows { keys measures { sum } } }
      ${rooms.map(inRoom).join(" ")} }`;
    const headers = { "content-type": "application/json", ...(asOf && { "plenum-as-of": asOf }) };
    const ask = async (text) =>
      (await client.send("/graphql", { method: "POST", headers, body: JSON.stringify({ query: text }) })).json();
    const { data, errors } = await ask(query);
    expect(errors).toBeUndefined();
    const things = ({ nodes }) => nodes.map(({ id }) => this.thingOf(id));
    const walks = await Promise.all(
      rooms.map((room) =>
        ask(`{ traverse(from: "${this.roomId(room)}", via: [CONTENT]) { nodes { entity { id } } } }`),
      ),
    );
    const table = await client.send(
      `/projects/${project}/elements.csv?columns=model,Name,asset.serialNumber,space.Name${asOf ? `&asOf=${asOf}` : ""}`,
    );
    return {
      fields: data.all.nodes.map(({ id, asset, space, property }) => ({
        thing: this.thingOf(id),
        serial: asset.serialNumber,
        power: property.si,
        room: space.name,
      })),
      links: [
        ...new Set(
          data.all.nodes.flatMap(({ links }) =>
            links.map(({ from, to }) => `${this.thingOf(from.id)} ${this.thingOf(to.id)}`),
          ),
        ),
      ].sort(),
      strong: things(data.strong),
      edited: things(data.edited),
      sorted: things(data.sorted),
      sums: Object.fromEntries(data.summary.rows.map(({ keys, measures }) => [keys[0], measures[0].sum])),
      byRoom: rooms.map((room) => things(data[room])),
      walks: walks.map((walk) => walk.data?.traverse?.nodes.map(({ entity }) => this.thingOf(entity.id)) ?? []),
      table: table.ok
        ? (await table.text())
            .trim()
            .split("\r\n")
            .slice(1)
            .map((row) => row.split(",").slice(-4).join())
        : [],
    };
  }

  expected(building) {
    const fields = plain.thingsIn(building).map((thing) => plain.shownOf(building, thing));
    const where = (test) => fields.filter(test).map(({ thing }) => thing);
    const sums = {};
    for (const { room, power } of fields)
      sums[plain.placeOf(building, room)] = (sums[plain.placeOf(building, room)] ?? 0) + power;
    const byRoom = [...plain.ROOMS.a, ...plain.ROOMS.b].map((name) =>
      where(
        ({ room }) =>
          plain.roomsIn(building).includes(name) && plain.placeOf(building, room) === plain.placeOf(building, name),
      ),
    );
    return {
      fields,
      links: plain.linksIn(building),
      strong: where(({ power }) => power > THRESHOLD),
      edited: where(({ serial }) => serial?.startsWith("S")),
      sorted: fields.toSorted((a, b) => a.power - b.power).map(({ thing }) => thing),
      sums,
      byRoom,
      walks: byRoom,
      table: fields.map(({ thing, serial, room }) =>
        [`${this.project}/${thing[0]}`, thing.slice(2), serial, room].join(),
      ),
    };
  }

  async checkGraph() {
    const cypher = (text) => server.database.read({ text }, { prefix: `${this.project}/` });
    const nodes = await cypher(`MATCH (pump:IfcPump) WHERE pump.id STARTS WITH $prefix
      RETURN pump.id AS id, pump.serialNumber AS serial,
        COLLECT { MATCH (:Model {id: left(pump.id, size($prefix) + 1)})-[:CURRENT]->(revision {key: pump.revision}) RETURN 1 } AS current,
        COLLECT { MATCH (pump)-[:HAS_PROPERTY_SET]->()-[:HAS_PROPERTY]->(power {name: 'Power'}) RETURN power.si } AS power,
        COLLECT { MATCH (room:IfcSpace)-[:CONTAINS|ALSO_CONTAINS]->(pump) RETURN room.name } AS rooms,
        COLLECT { MATCH (pump)-[:LINKED_TO]->(other) RETURN other.id ORDER BY other.id } AS links
      ORDER BY id`);
    const { fields, links } = this.expected(this.building);
    const place = (room) => plain.placeOf(this.building, room);
    expect(
      nodes.map(({ id, rooms, ...rest }) => ({
        ...rest,
        thing: this.thingOf(id),
        rooms: [...new Set(rooms.map(place))],
      })),
    ).toEqual(
      fields.map(({ thing, serial, power, room }) => ({
        thing,
        serial,
        current: [1],
        power: [power],
        rooms: [place(room)],
        links: links.filter((link) => link.startsWith(thing)).map((link) => this.idOf(link.split(" ")[1])),
      })),
    );
  }

  async checkFeed() {
    const { mirror } = this;
    for (let more = true; more; ) {
      const query = `query ($after: String) { elementChanges(project: "${this.project}", first: 4, after: $after) {
        nodes { elementId element { asset { serialNumber } space { name } property(name: "Power") { si } } } pageInfo { hasNextPage endCursor } } }`;
      const { nodes, pageInfo } = (await server.ask(query, { after: mirror.cursor })).elementChanges;
      for (const { elementId, element } of nodes) {
        const thing = this.thingOf(elementId);
        if (element)
          mirror.rows.set(thing, {
            thing,
            serial: element.asset.serialNumber,
            power: element.property.si,
            room: element.space.name,
          });
        else mirror.rows.delete(thing);
      }
      [mirror.cursor, more] = [pageInfo.endCursor, pageInfo.hasNextPage];
    }
    expect([...mirror.rows.keys()].sort().map((thing) => mirror.rows.get(thing))).toEqual(
      this.expected(this.building).fields,
    );
  }

  async step() {
    const move =
      this.steps.length < 2
        ? "import"
        : this.pick([
            "import",
            "import",
            "edit",
            "edit",
            "edit",
            "edit",
            "link",
            "match",
            "delete",
            "undo",
            "undo",
            "undo",
          ]);
    const after = await this.moves[move]();
    if (!after) return;
    const { commits } = await server.ask(
      `{ commits(project: "${this.project}", filter: { kinds: [IMPORT, DELETE, EDIT, UNDO] }, newestFirst: true, first: 1) { totalCount nodes { id } } }`,
    );
    expect(commits.totalCount).toBe(this.steps.length + 1);
    const step = { commit: commits.nodes[0].id, before: this.building, after };
    this.building = after;
    expect(await this.answers(server), `${move}, step ${this.steps.length}`).toEqual(this.expected(after));
    this.steps.push({ ...step, at: new Date().toISOString() });
    if (!this.roll(2)) await this.checkFeed();
    // Now and then the graph must catch up with several commits at once.
    if (!this.roll(4)) return sleep(2);
    server.services.settler.settle(this.project);
    const isSettled = async () => {
      const { commit, graphCommit, revisions } = (await server.services.snapshots.take()).projects.get(this.project);
      return revisions.length
        ? (await server.ask(`{ project(id: "${this.project}") { settled } }`)).project.settled
        : graphCommit === commit.number;
    };
    await expect.poll(isSettled, { interval: 20, timeout: 60_000 }).toBe(true);
    await this.checkGraph();
  }
}

it.each(Array.from({ length: HISTORIES }, (_, index) => SEED + index))(
  "every way of asking agrees with a plain model through history %i, and each past instant answers as it did",
  async (seed) => {
    const history = new History(seed);
    while (history.steps.length < STEPS) await history.step();
    await withServer({}, async (cold) => {
      for (const { at, after } of history.steps.toReversed())
        expect(await history.answers(cold, at), at).toEqual(history.expected(after));
    });
  },
  300_000,
);
