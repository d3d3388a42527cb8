/** Beside a sum, keep one of the values divided by this: it stays finite where the sum does not. */
export const SUM_SCALE = 2 ** 40;

export const meanOf = (sum: number, scaledSum: number, count: number): number =>
  Number.isFinite(sum) ? sum / count : (scaledSum / count) * SUM_SCALE;

/** Of an even number, the lower of the middle two. */
export const medianOf = (values: readonly number[]): number | undefined =>
  Float64Array.from(values).sort()[(values.length - 1) >> 1];
