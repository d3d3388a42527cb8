import Flatbush from "flatbush";
import { type Box, boxesMeet } from "../../../model/index.js";

/** Finds the items whose boxes meet a box. */
export function boxSearch<Item>(items: readonly Item[], boxOf: (item: Item) => Box): (box: Box) => Item[] {
  if (!items.length) return () => [];
  const boxes = items.map(boxOf);
  const index = new Flatbush(items.length);
  for (const [x0, y0, , x1, y1] of boxes) index.add(x0, y0, x1, y1);
  index.finish();
  return (box) =>
    index
      .search(box[0], box[1], box[3], box[4], (at) => boxesMeet(box, boxes[at] as Box))
      .sort((a, b) => a - b)
      .map((at) => items[at] as Item);
}
