import { KindEditor } from "../../edit/KindEditor";
import { EntityLink, EntityLinks, type Named } from "../../parts/links";
import { Panel } from "../../parts/Panel";
import { count, nameOf } from "../../words";
import type { Doubt } from "./outage";

/** In place of the sentences that name the API's fields and arguments. */
const ADVICE: Partial<Record<Doubt["code"], string>> = {
  SERVICE_LEFT_OUT: "Choose all media for all the steps.",
  STILL_POWERED: "Add them to what you work on, for their steps.",
  PASSED_OVER: "If one of them can be shut, its kind is wrong in the model.",
  INFERRED: "Check them on site. Each one's page lists its inferred links.",
  SOURCE_GUESSED: "Check that on site.",
  NOT_SETTLED: "The answer may still change.",
};

export const wordsOf = ({ code, message }: Doubt): string =>
  [...message.split(/(?<=\.) /).filter((sentence) => !sentence.includes("`")), ADVICE[code]].filter(Boolean).join(" ");

/** People know a port by what it is on. */
export const thingsOf = (entities: readonly (Named & { owner?: Named | null })[]): Named[] => [
  ...new Map(entities.map((entity) => entity.owner ?? entity).map((each) => [each.id, each])).values(),
];

function OneDoubt({ doubt }: { doubt: Doubt }) {
  const { nodes, totalCount } = doubt.entities;
  return (
    <div className="note doubt">
      <p>{wordsOf(doubt)}</p>
      {doubt.code === "PASSED_OVER" ? (
        <ul>
          {nodes.map((entity) => (
            <li key={entity.id} className="buttons">
              <EntityLink entity={entity} />
              <KindEditor label={`the kind of ${nameOf(entity)}`} entity={entity} />
            </li>
          ))}
        </ul>
      ) : (
        totalCount > 0 && <EntityLinks entities={thingsOf(nodes)} />
      )}
      {totalCount > nodes.length && `These are the first ${nodes.length} of ${count(totalCount)}.`}
    </div>
  );
}

export const Doubts = ({ doubts }: { doubts: readonly Doubt[] }) =>
  doubts.length > 0 && (
    <Panel title="What the model cannot tell" className="doubts">
      {doubts.map((doubt) => (
        <OneDoubt key={doubt.code + doubt.message} doubt={doubt} />
      ))}
    </Panel>
  );
