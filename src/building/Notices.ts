export type NoticeCode =
  | "UNKNOWN_PROJECT"
  | "UNKNOWN_MODEL"
  | "UNKNOWN_PROPERTY"
  | "UNKNOWN_MEDIUM"
  | "UNKNOWN_SERIES"
  | "SKIPPED"
  | "NOT_SETTLED"
  | "NO_BOX"
  | "NO_SERVICE"
  | "LEFT_BEHIND"
  | "FULL_SYNC"
  | "NOT_WRITTEN";

export interface Notice {
  code: NoticeCode;
  message: string;
}

const MAX_NOTICES = 20;

/** What a caller should know beside an answer, such as that it is empty only because of a misspelt name. */
export class Notices {
  private readonly byMessage = new Map<string, Notice>();

  /** The message is made only while there is room for it. */
  add(code: NoticeCode, describe: () => string): void {
    if (this.byMessage.size >= MAX_NOTICES) return;
    const message = describe();
    this.byMessage.set(message, { code, message });
  }

  get all(): Notice[] {
    return [...this.byMessage.values()];
  }
}
