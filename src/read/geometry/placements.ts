import type { Matrix } from "../../model/index.js";

export const UNMOVED: Matrix = [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0];

/** `inner` first, and then `outer`. */
export function combined(outer: Matrix, inner: Matrix): Matrix {
  const [xx, xy, xz, yx, yy, yz, zx, zy, zz, ox, oy, oz] = outer;
  const [ax, ay, az, bx, by, bz, cx, cy, cz, px, py, pz] = inner;
  // biome-ignore format: a row for each axis and one for the origin
  return [
    xx * ax + yx * ay + zx * az, xy * ax + yy * ay + zy * az, xz * ax + yz * ay + zz * az,
    xx * bx + yx * by + zx * bz, xy * bx + yy * by + zy * bz, xz * bx + yz * by + zz * bz,
    xx * cx + yx * cy + zx * cz, xy * cx + yy * cy + zy * cz, xz * cx + yz * cy + zz * cz,
    xx * px + yx * py + zx * pz + ox, xy * px + yy * py + zy * pz + oy, xz * px + yz * py + zz * pz + oz,
  ];
}

/** A placement should only turn and shift; undefined for one that does more. */
export function undone(placement: Matrix): Matrix | undefined {
  const [xx, xy, xz, yx, yy, yz, zx, zy, zz, ox, oy, oz] = placement;
  const turnedBack: Matrix = [xx, yx, zx, xy, yy, zy, xz, yz, zz, 0, 0, 0];
  const back = combined(turnedBack, [1, 0, 0, 0, 1, 0, 0, 0, 1, -ox, -oy, -oz]);
  const isRigid = combined(back, placement).every(
    (value, at) => Math.abs(value - (UNMOVED[at] as number)) < (at < 9 ? 1e-9 : 1e-6),
  );
  return isRigid ? back : undefined;
}
