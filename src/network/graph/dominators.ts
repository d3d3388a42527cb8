/** A vertex dominates another if every way from vertex 0 to that one passes it. */
export interface DominatorTree {
  /** By vertex: its position in the tree's preorder, or -1 if it is not reached. */
  positions: Int32Array;
  /** By vertex: the position after the last of those that it dominates, itself among them. */
  ends: Int32Array;
  size: number;
}

/** For each vertex the other ends of its arcs, as `others[offsets[vertex]]` up to `others[offsets[vertex + 1]]`. */
export function adjacency(count: number, own: readonly number[], other: readonly number[]) {
  const [offsets, others] = [new Int32Array(count + 1), new Int32Array(own.length)];
  for (const vertex of own) offsets[vertex] = (offsets[vertex] as number) + 1;
  for (let vertex = 1; vertex <= count; vertex++)
    offsets[vertex] = (offsets[vertex] as number) + (offsets[vertex - 1] as number);
  own.forEach((vertex, arc) => {
    const at = (offsets[vertex] as number) - 1;
    offsets[vertex] = at;
    others[at] = other[arc] as number;
  });
  return { offsets, others };
}

/** Numbers the vertices in the order of a depth-first search. `vertices` and `parents` go by that number. */
function depthFirst(count: number, from: readonly number[], to: readonly number[]) {
  const { offsets, others } = adjacency(count, from, to);
  const [numbers, next] = [new Int32Array(count).fill(-1), offsets.slice()];
  const [vertices, parents] = [[0], [0]];
  numbers[0] = 0;
  for (const path = [0]; path.length; ) {
    const vertex = path.at(-1) as number;
    const at = next[vertex] as number;
    if (at === offsets[vertex + 1]) {
      path.pop();
      continue;
    }
    next[vertex] = at + 1;
    const other = others[at] as number;
    if (numbers[other] !== -1) continue;
    numbers[other] = vertices.push(other) - 1;
    parents.push(numbers[vertex] as number);
    path.push(other);
  }
  return { numbers, vertices, parents };
}

/** By the Semi-NCA algorithm of Georgiadis, which is nearly linear. Each arc leads from `from[arc]` to `to[arc]`. */
export function dominatorTree(count: number, from: readonly number[], to: readonly number[]): DominatorTree {
  const { numbers, vertices, parents } = depthFirst(count, from, to);
  const { offsets, others } = adjacency(count, to, from);
  const size = vertices.length;
  // `least` is the lowest semidominator on the way from a vertex up to its entry in `ancestors`.
  const [semis, least, ancestors] = [Int32Array.from(vertices.keys()), Int32Array.from(vertices.keys()), [...parents]];

  function leastAbove(start: number, unlinked: number): number {
    const path: number[] = [];
    for (let at = start; (ancestors[at] as number) > unlinked; at = ancestors[at] as number) path.push(at);
    for (const at of path.reverse()) {
      const ancestor = ancestors[at] as number;
      least[at] = Math.min(least[at] as number, least[ancestor] as number);
      ancestors[at] = ancestors[ancestor] as number;
    }
    return least[start] as number;
  }

  for (let number = size - 1; number > 0; number--) {
    const vertex = vertices[number] as number;
    for (let at = offsets[vertex] as number; at < (offsets[vertex + 1] as number); at++) {
      const before = numbers[others[at] as number] as number;
      if (before >= 0)
        semis[number] = Math.min(semis[number] as number, before <= number ? before : leastAbove(before, number));
    }
    least[number] = semis[number] as number;
  }

  const dominators = parents;
  for (let number = 1; number < size; number++)
    while ((dominators[number] as number) > (semis[number] as number))
      dominators[number] = dominators[dominators[number] as number] as number;
  return inPreorder(count, vertices, dominators);
}

/** A vertex comes after its dominator in `vertices`, so two passes lay the tree out. */
function inPreorder(count: number, vertices: number[], dominators: number[]): DominatorTree {
  const sizes = new Int32Array(vertices.length).fill(1);
  for (let number = vertices.length - 1; number > 0; number--) {
    const above = dominators[number] as number;
    sizes[above] = (sizes[above] as number) + (sizes[number] as number);
  }
  const [positions, ends, free] = [new Int32Array(count).fill(-1), new Int32Array(count), new Int32Array(sizes.length)];
  vertices.forEach((vertex, number) => {
    const above = dominators[number] as number;
    const [position, size] = [free[above] as number, sizes[number] as number];
    [positions[vertex], ends[vertex]] = [position, position + size];
    free[above] = position + size;
    free[number] = position + 1;
  });
  return { positions, ends, size: vertices.length };
}
