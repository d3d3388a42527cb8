import type { Json, PromiseOrValue } from "../base/index.js";
import { digestOfText, extendDigest, firstIndexWhere, InputError, whenReady } from "../base/index.js";

const MAX_PAGE = 1000;

export interface PageArgs {
  first: number;
  after?: string | null;
}

export interface Page<Node> {
  nodes: Node[];
  hasNextPage: boolean;
  /** What the cursor of a node holds. */
  positionOf(index: number): Json;
  /** Of a feed, which moves on even with an empty page. */
  end?: Json;
}

export function checkPageSize(first: number, most = MAX_PAGE): void {
  if (first < 0 || first > most)
    throw new InputError(`\`first\` must be from 0 to ${most}; got ${first}. Use \`after\` for more.`);
}

/** Makes and reads the cursors of one list, which `name` tells from all others. */
export class Cursors {
  private digest: number | undefined;

  constructor(
    private readonly name: () => unknown,
    readonly args: PageArgs,
    most = MAX_PAGE,
  ) {
    checkPageSize(args.first, most);
  }

  private get mark(): number {
    this.digest ??= digestOfText(JSON.stringify(this.name()));
    return this.digest;
  }

  make(position: Json): string {
    return Buffer.from(JSON.stringify([this.mark, position])).toString("base64url");
  }

  /** The position that `after` holds, if it is given. */
  after<Position>(isPosition: (position: unknown) => position is Position): Position | undefined {
    if (this.args.after == null) return undefined;
    try {
      const [mark, position] = JSON.parse(Buffer.from(this.args.after, "base64url").toString());
      if (mark === this.mark && isPosition(position)) return position;
    } catch {
      // Text that is no cursor at all gets the same answer.
    }
    throw new InputError(
      "`after` is no cursor of this list. Take it from the same field with the same arguments, or start again without it.",
    );
  }
}

export const isNumber = (position: unknown): position is number => typeof position === "number";
const isText = (position: unknown): position is string => typeof position === "string";

/** A list that is counted, and whose page is read, only if that is asked for. */
export class Connection<Node> {
  private loaded: PromiseOrValue<Page<Node>> | undefined;

  constructor(
    private readonly cursors: Cursors,
    readonly totalCount: () => PromiseOrValue<number>,
    private readonly load: () => PromiseOrValue<Page<Node>>,
  ) {}

  private withPage<Result>(use: (page: Page<Node>) => Result): PromiseOrValue<Result> {
    this.loaded ??= this.load();
    return whenReady(this.loaded, use);
  }

  /** The same list, whose page is made into other nodes. */
  mapped<Other>(make: (nodes: Node[]) => Promise<Other[]>): Connection<Other> {
    return new Connection(this.cursors, this.totalCount, async () => {
      const page = await this.load();
      return { ...page, nodes: await make(page.nodes) };
    });
  }

  nodes(): PromiseOrValue<Node[]> {
    return this.withPage((page) => page.nodes);
  }

  edges() {
    return this.withPage((page) =>
      page.nodes.map((node, index) => ({ node, cursor: this.cursors.make(page.positionOf(index)) })),
    );
  }

  pageInfo() {
    const after = this.cursors.args.after ?? null;
    return this.withPage(({ nodes, hasNextPage, positionOf, end }) => ({
      hasNextPage,
      hasPreviousPage: after !== null,
      startCursor: nodes.length ? this.cursors.make(positionOf(0)) : null,
      // An empty page hands the cursor back, so that a poller keeps its place.
      endCursor: end ? this.cursors.make(end) : nodes.length ? this.cursors.make(positionOf(nodes.length - 1)) : after,
    }));
  }
}

/** Pages through a list that cannot change, since its name holds the revisions that it comes from. */
export function fixedList<Item, Node>(
  name: () => unknown,
  args: PageArgs,
  items: ArrayLike<Item>,
  nodesOf: (items: Item[]) => PromiseOrValue<Node[]>,
): Connection<Node> {
  const cursors = new Cursors(name, args);
  const start = Math.max(0, Math.floor(cursors.after(isNumber) ?? -1) + 1);
  return pageFrom(cursors, items, start, nodesOf, (index) => index);
}

type Checkpoint = [index: number, digest: number];

const isCheckpoint = (position: unknown): position is Checkpoint =>
  Array.isArray(position) && position.length === 2 && position.every(Number.isSafeInteger) && position[0] >= 0;

/**
 * Pages through a list that an added link or another model can reorder. A cursor holds a digest of all rows up to its
 * own, so paging goes on only where that repeats and skips nothing. `stampOf` tells a row from the others.
 */
export function changingList<Item, Node>(
  name: () => unknown,
  args: PageArgs,
  items: ArrayLike<Item>,
  stampOf: (item: Item) => number,
  nodesOf: (items: Item[]) => PromiseOrValue<Node[]>,
): Connection<Node> {
  const digests: number[] = [];
  function digestUpTo(index: number): number {
    while (digests.length <= index)
      digests.push(extendDigest(digests.at(-1) ?? 0, stampOf(items[digests.length] as Item)));
    return digests[index] as number;
  }
  const cursors = new Cursors(name, args);
  const [last, digest] = cursors.after(isCheckpoint) ?? [-1];
  if (last >= items.length || (last >= 0 && digestUpTo(last) !== digest)) {
    throw new InputError(
      "The rows before `after` have changed since it was given, as when a link is added or a model imported. Start again without it.",
    );
  }
  return pageFrom(cursors, items, last + 1, nodesOf, (index) => [index, digestUpTo(index)]);
}

function pageFrom<Item, Node>(
  cursors: Cursors,
  items: ArrayLike<Item>,
  start: number,
  nodesOf: (items: Item[]) => PromiseOrValue<Node[]>,
  positionAt: (index: number) => Json,
): Connection<Node> {
  const end = Math.min(items.length, start + cursors.args.first);
  const [hasNextPage, positionOf] = [end < items.length, (index: number) => positionAt(start + index)];
  function load() {
    const page = Array.from({ length: Math.max(0, end - start) }, (_, index) => items[start + index] as Item);
    return whenReady(nodesOf(page), (nodes) => ({ nodes, hasNextPage, positionOf }));
  }
  return new Connection(cursors, () => items.length, load);
}

/** Pages through a list in ascending order of `rankOf`; a cursor keeps its place when the list changes. */
export function rankedList<Item>(
  name: () => unknown,
  args: PageArgs,
  items: readonly Item[],
  rankOf: (item: Item) => string | number,
): Connection<Item> {
  const cursors = new Cursors(name, args);
  const after = cursors.after((position) => isNumber(position) || isText(position));
  const start =
    after === undefined ? 0 : firstIndexWhere(items.length, (index) => rankOf(items[index] as Item) > after);
  const positionAt = (index: number) => rankOf(items[index] as Item);
  return pageFrom(cursors, items, start, (page) => page, positionAt);
}

export const emptyList = <Node>(args: PageArgs): Connection<Node> => rankedList<Node>(() => "empty", args, [], String);

/** `found` holds one more than the page, if there is more. */
export function pageOf<Node>(found: Node[], first: number, positionOf: (node: Node) => Json): Page<Node> {
  const nodes = found.slice(0, first);
  return { nodes, hasNextPage: found.length > first, positionOf: (index) => positionOf(nodes[index] as Node) };
}
