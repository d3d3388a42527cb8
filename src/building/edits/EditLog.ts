import { append, firstIndexWhere, unique } from "../../base/index.js";
import { type Correction, type EditBatch, type EditState, pathOfTarget } from "../../model/index.js";
import { type Topic, topicsOfTarget } from "./topics.js";

/** Who changed something, when and why. */
export interface Signature extends Pick<EditBatch, "at" | "by" | "note"> {
  /** The number of its batch. */
  version: number;
}

export interface Edit extends Correction {
  number: number;
  path: string;
  made: Signature;
  /** Oldest first. */
  history?: { state: EditState; since: Signature }[];
}

export const stateAt = ({ history }: Edit, version: number): EditState =>
  history?.findLast(({ since }) => since.version <= version)?.state ?? "ACTIVE";

export const isEnded = (state: EditState): boolean => state === "ABSORBED" || state === "SUPERSEDED";

export const isInForce = (edit: Edit, version: number): boolean =>
  edit.made.version <= version && !isEnded(stateAt(edit, version));

/** An edit came into force, or went out of it. */
interface Turn {
  version: number;
  edit: Edit;
}

const BYTES_PER_EDIT = 700;
const NO_EDITS: readonly Edit[] = [];

/** All edits that a project ever had. It only grows, so each request can read it as it was at its own version. */
export class EditLog {
  version = 0;
  readonly edits: Edit[] = [];
  private readonly byEntity = new Map<string, Edit[]>();
  private readonly turnsByTopic = new Map<Topic, Turn[]>();
  private readonly turns: Turn[] = [];
  private readonly topicsByPath = new Map<string, Topic[]>();

  get bytes(): number {
    return 1000 + this.edits.length * BYTES_PER_EDIT;
  }

  /** Of all properties that were ever edited by name. */
  get propertyNames(): string[] {
    return [...this.turnsByTopic.keys()].flatMap((topic) => /^property (.*)/s.exec(topic)?.[1] ?? []);
  }

  /** The batches that follow the one numbered `after`. Two requests may bring the same. */
  append(after: number, batches: readonly EditBatch[]): void {
    if (after > this.version) return;
    for (const { corrections, states, ...signed } of batches.slice(this.version - after)) {
      const made = { ...signed, version: ++this.version };
      for (const [number, state] of states) {
        const edit = this.edits[number] as Edit;
        edit.history = [...(edit.history ?? []), { state, since: made }];
        if (isEnded(state)) this.noteTurn(edit);
      }
      for (const correction of corrections) {
        const edit = { ...correction, number: this.edits.length, path: pathOfTarget(correction.target), made };
        this.edits.push(edit);
        append(this.byEntity, edit.entityId, edit);
        this.noteTurn(edit);
      }
    }
  }

  private noteTurn(edit: Edit): void {
    const turn = { version: this.version, edit };
    const topics = this.topicsByPath.get(edit.path) ?? topicsOfTarget(edit.target);
    this.topicsByPath.set(edit.path, topics);
    this.turns.push(turn);
    for (const topic of topics) append(this.turnsByTopic, topic, turn);
    if (edit.ofType) append(this.turnsByTopic, "types", turn);
  }

  /** Oldest first. */
  inForceOn(entityId: string, version: number): readonly Edit[] {
    return this.byEntity.get(entityId)?.filter((edit) => isInForce(edit, version)) ?? NO_EDITS;
  }

  /** The last version, up to this one, that changed any of the topics; 0 if none has. */
  lastChangeOf(topics: readonly Topic[], version: number): number {
    const lastOf = (turns: Turn[] = []) => turns[countUpTo(turns, version) - 1]?.version ?? 0;
    return topics.reduce((last, topic) => Math.max(last, lastOf(this.turnsByTopic.get(topic))), 0);
  }

  /** Those that came into force or went out of it after one version, up to another; with no topics, of any. */
  turnedBetween(from: number, to: number, topics?: readonly Topic[]): Edit[] {
    const lists = topics?.map((topic) => this.turnsByTopic.get(topic) ?? []) ?? [this.turns];
    const turns = lists.flatMap((list) => list.slice(countUpTo(list, from), countUpTo(list, to)));
    return unique(turns.map(({ edit }) => edit));
  }

  /** Those of them that are in force at only one of the two. */
  differing(from: number, to: number, topics?: readonly Topic[]): Edit[] {
    return this.turnedBetween(from, to, topics).filter((edit) => isInForce(edit, from) !== isInForce(edit, to));
  }
}

const countUpTo = (turns: readonly Turn[], version: number) =>
  firstIndexWhere(turns.length, (index) => (turns[index] as Turn).version > version);
