/** `#12`. */
export class Reference {
  constructor(readonly id: number) {}
}

/** `.NAME.`, in capitals. */
export class Enumeration {
  constructor(readonly name: string) {}
}

/** `IFCLABEL('x')`; the type is in capitals. */
export class Typed {
  constructor(
    readonly type: string,
    readonly value: Value,
  ) {}
}

/** `$` and `*` are null; a binary is its hex digits. */
export type Value = null | string | number | Reference | Enumeration | Typed | Value[];
