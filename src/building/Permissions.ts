import { InputError } from "../base/index.js";
import type { Rights } from "../store/index.js";

export const pastIsReadOnly = () =>
  new InputError("The past can only be read. Leave `asOf` out to change or follow the building.");

/** What one caller may do. */
export class Permissions {
  constructor(
    private readonly rights: Rights,
    private readonly isInPast = false,
  ) {}

  /** Whom its commits are put down to. */
  get signer(): string | undefined {
    return this.rights.signer;
  }

  /** Null for all. */
  get projects(): string[] | null {
    return this.rights.projects ?? null;
  }

  get mayWrite(): boolean {
    return this.rights.write && !this.isInPast;
  }

  /** Whether it may also import, revert and delete models, and change requirements. */
  get mayImport(): boolean {
    return this.mayWrite && !this.rights.editOnly;
  }

  mayRead(project: string): boolean {
    return this.rights.projects?.includes(project) ?? true;
  }

  /** Without a project: whether it may write at all. */
  checkMayWrite(project?: string): void {
    if (this.isInPast) throw pastIsReadOnly();
    if (!this.mayWrite) throw new InputError("This token may only read.", "FORBIDDEN");
    if (project !== undefined && !this.mayRead(project))
      throw new InputError("This token is not for that project.", "FORBIDDEN");
  }

  checkMayImport(project?: string): void {
    this.checkMayWrite(project);
    if (!this.mayImport)
      throw new InputError(
        "This token may edit, but not import, revert or delete a model, nor change requirements.",
        "FORBIDDEN",
      );
  }
}
