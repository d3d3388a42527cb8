import { KindEditor } from "../../edit/KindEditor";
import { EntityLink, EntityLinks, type Named } from "../../parts/links";
import { count, nameOf } from "../../words";
import type { Isolation } from "./useIsolation";

export type Doubt = Isolation["doubts"][number];

/** In place of the sentences that name the API's fields and arguments. */
const ADVICE: Partial<Record<Doubt["code"], string>> = {
  PASSED_OVER: "If one of them can be shut, its kind is wrong in the model.",
  INFERRED: "Check them on site. Each one's page lists its inferred links.",
  SOURCE_GUESSED: "Check that on site.",
  KNOCK_ON: "Who would lose that is not listed.",
  NOT_SETTLED: "The answer may still change.",
};

export const wordsOf = ({ code, message }: Doubt): string =>
  [...message.split(/(?<=\.) /).filter((sentence) => !sentence.includes("`")), ADVICE[code]].filter(Boolean).join(" ");

/** People know a port by what it is on. */
export const thingsOf = ({ entities }: Doubt): Named[] => [
  ...new Map(
    entities.nodes.map((entity) => ("owner" in entity && entity.owner) || entity).map((each) => [each.id, each]),
  ).values(),
];

export const restOf = ({ entities }: Doubt): string =>
  entities.totalCount > entities.nodes.length ? `${count(entities.totalCount)} in all.` : "";

export const Doubts = ({ doubts }: { doubts: readonly Doubt[] }) =>
  doubts.map((doubt) => (
    <div className="note doubt" key={doubt.code + doubt.message}>
      <p>{wordsOf(doubt)}</p>
      {doubt.code === "PASSED_OVER" ? (
        <ul>
          {doubt.entities.nodes.map((entity) => (
            <li key={entity.id} className="buttons">
              <EntityLink entity={entity} />
              <KindEditor label={`the kind of ${nameOf(entity)}`} entity={entity} />
            </li>
          ))}
        </ul>
      ) : (
        doubt.entities.totalCount > 0 && <EntityLinks entities={thingsOf(doubt)} />
      )}
      {restOf(doubt)}
    </div>
  ));
