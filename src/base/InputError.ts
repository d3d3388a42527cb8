/** A caller's mistake. The message says what was wrong, and is safe to show. */
export class InputError extends Error {
  constructor(
    message: string,
    readonly code = "BAD_USER_INPUT",
    readonly field?: string[],
  ) {
    super(message);
  }
}

/** Users' text inside a message. */
export const quoted = (text: string): string => JSON.stringify(text.length > 200 ? `${text.slice(0, 200)}…` : text);

/** A mistake in one argument or field. */
export const mistakeIn = (field: string, message: string, code?: string): InputError =>
  new InputError(message, code, [field]);
