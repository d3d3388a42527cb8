import type { Box, Drawing, Line } from "./drawing";

/**
 * Folds each connected stretch of pipes and fittings away: into one line if it joins two things,
 * into a junction if it joins more, and into nothing if it is a dead end.
 */
export function foldRuns({ boxes, lines }: Drawing, folds: (box: Box) => boolean): Drawing {
  const runOf = new Map(boxes.filter(folds).map(({ id }) => [id, [id]]));
  for (const { from, to } of lines) {
    const [a, b] = [runOf.get(from), runOf.get(to)];
    if (a && b && a !== b) for (const id of b) runOf.set(id, a).get(id)?.push(id);
  }
  const folded: Drawing = {
    boxes: boxes.filter(({ id }) => !runOf.has(id)),
    lines: lines.filter(({ from, to }) => !runOf.has(from) && !runOf.has(to)),
  };
  for (const run of new Set(runOf.values())) {
    const isIn = (id: string) => runOf.get(id) === run;
    const own = lines.filter(({ from, to }) => isIn(from) || isIn(to));
    const ends = own.filter(({ from, to }) => isIn(from) !== isIn(to));
    const label = `${run.length} ${run.length === 1 ? "piece" : "pieces"}`;
    const [inlet, outlet] = ends.toSorted((a, b) => Number(isIn(b.to)) - Number(isIn(a.to)));
    if (!inlet || !outlet) continue;
    const outside = (line: Line) => (isIn(line.from) ? line.to : line.from);
    if (ends.length === 2) {
      const flows = own.every(({ kind }) => kind === "flow") && isIn(inlet.to) && isIn(outlet.from);
      folded.lines.push({ from: outside(inlet), to: outside(outlet), kind: flows ? "flow" : "uncertain", label });
      continue;
    }
    const id = `run ${run[0]}`;
    // Doubt anywhere inside is doubt about every way through.
    const doubtful = own.some((line) => line.kind !== "flow" && !ends.includes(line));
    folded.boxes.push({ id, title: label, role: "junction" });
    for (const { from, to, kind } of ends)
      folded.lines.push({ from: isIn(from) ? id : from, to: isIn(to) ? id : to, kind: doubtful ? "uncertain" : kind });
  }
  return {
    ...folded,
    lines: [...new Map(folded.lines.map((line) => [`${line.from} ${line.to} ${line.kind}`, line])).values()],
  };
}
