import { InputError, isPresent, type PromiseOrValue, quoted } from "../../base/index.js";
import type { Reader } from "../../building/index.js";
import type { SubjectChoice, Subjects } from "../../search/index.js";
import type { SeriesLabel } from "../../series/index.js";
import type { Unit } from "../../standard/index.js";
import type { Tie } from "../../store/index.js";
import { likeliestTarget, type SeriesTarget } from "./targets.js";
import { targetOfTie } from "./tiePoints.js";

export interface LabelOptions extends SubjectChoice {
  subject?: string;
  set?: string;
  name?: string;
}

export interface Destination {
  target: SeriesTarget;
  /** That of a tied point. */
  unit?: Unit;
}

interface Cut {
  subject: string;
  rest: string;
  /** At a dot or the like, and not at a space. */
  isStrong: boolean;
}

const STRONG = /\s+-\s+|\s*[./:|\\]\s*/;
const looksLikeTag = (text: string) => /^\p{L}\S*\d\S*$/u.test(text);

/** `CMP-1.InputPower` may be cut at any sign, the last first. */
const cutsOf = (text: string): Cut[] =>
  [...text.matchAll(/\s+-\s+|\s*[./:|\\]\s*|[\s_-]+/g)]
    .reverse()
    .map(({ 0: sign, index }) => ({
      subject: text.slice(0, index),
      rest: text.slice(index + sign.length),
      isStrong: STRONG.test(sign),
    }))
    .filter(({ subject, rest }) => subject && rest);

/** Finds the series that a trend export's labels mean. What the file says comes before what the flags supply. */
export class TrendSubjects {
  constructor(
    private readonly reader: Reader,
    private readonly subjects: Subjects,
    private readonly ties: Map<string, Tie[]>,
    private readonly labels: readonly SeriesLabel[],
    private readonly options: LabelOptions,
  ) {}

  private async knows(text: string): Promise<boolean> {
    return (await this.subjects.keysFor(text)).length > 0;
  }

  /** With `--subject`, "Supply temperature" is that subject's, though a system may be called Supply. */
  private async knownCut(text: string): Promise<Cut | undefined> {
    for (const cut of cutsOf(text)) {
      const isTelling =
        cut.isStrong || looksLikeTag(cut.subject) || (!this.options.subject && !text.startsWith(`${cut.subject}-`));
      // AHU-1-2 is no series "2" of AHU-1.
      if (isTelling && (cut.isStrong || !/^\d/.test(cut.rest)) && (await this.knows(cut.subject))) return cut;
    }
    // A path may begin with the network and the controller, and counts if just one of its steps is a subject.
    const steps = [...text.matchAll(/\s*[./:|\\\s]\s*/g)].map(({ 0: sign, index }) =>
      cutsOf(text.slice(index + sign.length)).filter(({ subject }) => looksLikeTag(subject) && !STRONG.test(subject)),
    );
    const inner: Cut[] = [];
    const isKnownCut = (cut: Cut) => (cut.isStrong || !/^\d/.test(cut.rest)) && this.knows(cut.subject);
    for (const cuts of steps) inner.push(...(await filterAsync(cuts, isKnownCut)).slice(0, 1));
    return inner.length === 1 ? inner[0] : undefined;
  }

  private async destination(subject: string, rest: string | undefined, set: string | undefined): Promise<Destination> {
    const entity = await this.subjects.theOne(subject).catch((error: InputError) => {
      throw error.code === "AMBIGUOUS"
        ? new InputError(error.message.replace("Use the id", "Pass --project, --model or --by, or use the id"))
        : error;
    });
    if (!rest) throw new InputError("the series has no name. Add a Series column, or pass --name.");
    const [, ownSet, name = rest] = (!set && /^([^\s./:|([]+)[./:|](.+)$/.exec(rest)) || [];
    return { target: await likeliestTarget(this.reader, entity, name, set ?? ownSet ?? this.options.set) };
  }

  private tieFor({ subject, name, point }: SeriesLabel): Tie | undefined {
    const texts = [
      [subject, point, name].filter(isPresent).join("."),
      name && point ? undefined : subject ? undefined : (point ?? name),
    ];
    const [tie, other] = texts.flatMap((text) => this.ties.get(text ?? "") ?? []);
    if (tie && other && other.project !== tie.project)
      throw new InputError(`the point ${quoted(tie.point)} is tied in several projects. Pass --project.`);
    return tie;
  }

  /** Gives the text that names nothing, where there is no such subject. */
  async find(label: SeriesLabel): Promise<Destination | string> {
    const tie = this.tieFor(label);
    if (tie) return targetOfTie(this.reader, tie);
    const { options } = this;
    const { subject, set, name, point } = label;
    const isAlone = this.labels.every((other) => other.subject === subject && other.point === point);
    const ownName = [point, name].filter(isPresent).join(" ") || undefined;
    if (subject !== undefined) {
      // A point's name often repeats its equipment's.
      const cut = ownName ? cutsOf(ownName).find((each) => each.subject === subject && each.isStrong) : undefined;
      if (await this.knows(subject)) return this.destination(subject, cut?.rest ?? ownName ?? options.name, set);
      const inner = (await this.knownCut(subject)) ?? (ownName ? await this.knownCut(ownName) : undefined);
      if (inner && (!name || name.endsWith(inner.rest))) return this.destination(inner.subject, inner.rest, set);
      const [tied] = this.ties.get(subject) ?? [];
      if (tied) return this.destination(tied.subject, ownName, set);
      return isAlone && options.subject ? this.byFlags(ownName ?? options.name, set) : subject;
    }
    const text = point ?? name;
    if (text === undefined) return options.subject ? this.byFlags(options.name, set) : "";
    const after = (rest?: string) => [rest, point && name].filter(Boolean).join(" ") || options.name;
    if ((options.name || (point && name)) && (await this.knows(text))) return this.destination(text, after(), set);
    const [cut, givenName] = [await this.knownCut(text), point && isAlone && !name && options.name];
    if (cut) return this.destination(cut.subject, givenName || after(cut.rest), set);
    const written = cutsOf(text).findLast(({ isStrong }) => isStrong)?.subject ?? text;
    if (!options.subject || (looksLikeTag(written) && written !== text && (await this.othersNameSubjects())))
      return written;
    return this.byFlags(point && isAlone ? (name ?? options.name ?? point) : after(text), set);
  }

  private async byFlags(name: string | undefined, set: string | undefined): Promise<Destination | string> {
    const subject = this.options.subject as string;
    return (await this.knows(subject)) ? this.destination(subject, name, set) : subject;
  }

  /** Then `P-9.Power` is about a pump that is missing, and no series of `--subject`. */
  private othersNameSubjects(): Promise<boolean> {
    const namesOne = async ({ point, name }: SeriesLabel) => Boolean(await this.knownCut(point ?? name ?? ""));
    return this.reader.cache.once(
      "trend names subjects",
      async () => (await filterAsync(this.labels, namesOne)).length > 0,
    );
  }
}

async function filterAsync<Item>(
  items: readonly Item[],
  test: (item: Item) => PromiseOrValue<boolean>,
): Promise<Item[]> {
  const verdicts = await Promise.all(items.map(test));
  return items.filter((_, index) => verdicts[index]);
}
