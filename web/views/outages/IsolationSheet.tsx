import { useLayoutEffect, useRef } from "react";
import { Button } from "react-aria-components";
import { Link } from "wouter";
import { hrefOf, projectOf, useAddress } from "../../address";
import { Legend } from "../../building/Building";
import { Plan } from "../../building/Plan";
import { useViewpoint } from "../../building/useViewpoint";
import { Loaded } from "../../parts/Panel";
import { classLabel, counted, instant, mediumLabel, type Nameable, nameOf, offWords } from "../../words";
import { wordsOf } from "./Doubts";
import { type Placed, storeyOf } from "./outage";
import { actionLabel, type Isolation, useIsolation } from "./useIsolation";
import { type SheetLists, useSheetLists } from "./useSheetLists";

/** In CSS pixels: what both A4 and US Letter hold within their margins. */
const PAGE_HEIGHT = 950;
/** Smaller than this is not read on site. */
const LEAST_ZOOM = 0.7;
const MAX_IN_ONE_COLUMN = 14;

const whereOf = ({ space, storey }: Placed) =>
  [storey?.name, space && nameOf(space)].filter(Boolean).join(", ") || "place unknown";

/** The type shrinks only if that saves a second page. */
function useFitToPage() {
  const content = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const box = content.current as HTMLDivElement;
    for (let zoom = 1; zoom >= LEAST_ZOOM; zoom -= 0.05) {
      box.style.fontSize = `${zoom}em`;
      if (box.offsetHeight <= PAGE_HEIGHT) return;
    }
    box.style.fontSize = "";
  });
  return content;
}

/** Real files give hundreds of things one name, so namesakes are counted. */
function namesOf(things: readonly Nameable[]): string {
  const counts = new Map<string, number>();
  for (const name of things.map(nameOf)) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts].map(([name, times]) => (times > 1 ? `${name} (${times} of them)` : name)).join("; ");
}

const Listed = ({ lead, things }: { lead: string; things: readonly Nameable[] }) =>
  things.length > 0 && (
    <p>
      <strong>{lead}:</strong> {namesOf(things)}.
    </p>
  );

function LossesOnPaper({ isolation: { outage }, lists }: { isolation: Isolation; lists: SheetLists }) {
  const { consumers, complete, remedies } = outage;
  return (
    <>
      <h2>Loses service</h2>
      <p>
        {consumers.totalCount ? counted(consumers.totalCount, "consumer") : "No consumer"}
        {complete ? "." : " is known, but see the doubts above."}
      </p>
      <Listed lead="In" things={lists.losing} />
      <Listed lead="Plant that stops in turn" things={lists.stopping} />
      <Listed lead="Also reached, with no consumer known to be cut off" things={lists.crossed} />
      {remedies.map(({ element, restores }) => (
        <p key={element.id}>
          <strong>To keep {counted(restores.totalCount, "consumer")} supplied:</strong>{" "}
          {offWords(element.ifcClass).turnOn} {nameOf(element)}, {whereOf(element)}.
        </p>
      ))}
    </>
  );
}

type Answered = ReturnType<typeof useIsolation> & { isolation: Isolation };

function Paper({ asked, elements, isolation, marks, lists }: Answered & { lists: SheetLists }) {
  const { doubts, steps } = isolation;
  const [medium] = asked.options.media ?? [];
  const { project, storeys, filter } = useViewpoint(projectOf(asked.of[0] as string));
  const toVisit = new Set([...elements, ...steps.map((step) => step.element)].map(storeyOf));
  const plans = filter ? storeys.filter(({ ids }) => ids.some((id) => toVisit.has(id))) : [];
  return (
    <article className="paper sheet">
      <div ref={useFitToPage()}>
        <h1>Isolating {elements.map(nameOf).join("; ")}</h1>
        {elements.map((element) => (
          <p key={element.id}>
            {[elements.length > 1 && nameOf(element), classLabel(element.ifcClass), whereOf(element)]
              .filter(Boolean)
              .join(" · ")}
          </p>
        ))}
        <p>
          {project} · {instant(new Date().toISOString())}
        </p>
        {medium && <p className="partial">Not a full isolation: {mediumLabel(medium).toLowerCase()} only</p>}
        <section className={doubts.length ? "doubts" : undefined}>
          <h2>{doubts.length ? "Read first: what the model cannot tell" : "The model raises no doubt"}</h2>
          {doubts.map((doubt, index) => (
            <p key={doubt.code + doubt.message}>
              {wordsOf(doubt)} <strong>{namesOf(lists.doubted[index] ?? [])}</strong>
            </p>
          ))}
          <p>This is a list to check on site, and no permit to work.</p>
        </section>
        <h2>Steps</h2>
        {!steps.length && <p>Nothing is known that can be shut or switched off around it.</p>}
        <ol className={steps.length > MAX_IN_ONE_COLUMN ? "steps many" : "steps"}>
          {steps.map((step, index) => (
            <li key={step.element.id}>
              <b>{index + 1}</b>
              <span>
                {actionLabel(step)} <strong>{nameOf(step.element)}</strong>
                {step.element.tag && ` (${step.element.tag})`}, {whereOf(step.element)}
                {step.element.off && ". It is marked as off: check that, and lock it."}
              </span>
            </li>
          ))}
        </ol>
        <h2>Shut in</h2>
        <p>{lists.shutIn.length ? `${namesOf(lists.shutIn)}.` : "Only pipes, ducts or cables, and their fittings."}</p>
        <LossesOnPaper isolation={isolation} lists={lists} />
        {plans.map((storey) => (
          <figure key={storey.id}>
            <figcaption>{storey.label}</figcaption>
            <div className="stage">
              <Plan project={project} storey={storey} marks={marks} />
            </div>
          </figure>
        ))}
        {plans.length > 0 && <Legend marks={marks} />}
        <p className="signatures">
          <span>Isolated by</span>
          <span>Checked by</span>
          <span>Restored by</span>
        </p>
      </div>
    </article>
  );
}

const Printable = (answered: Answered) => (
  <Loaded query={useSheetLists(answered.asked, answered.isolation.doubts)}>
    {(lists) => <Paper {...answered} lists={lists} />}
  </Loaded>
);

export function IsolationSheet({ id }: { id: string }) {
  const { address } = useAddress();
  const answer = useIsolation(id);
  const back = hrefOf({ view: "entity", id, tab: "isolation", medium: address.medium, with: address.with });
  return (
    <>
      <div className="actions on-screen">
        <Link className="button" href={back}>
          Back
        </Link>
        <Button className="button primary" onPress={() => window.print()}>
          Print
        </Button>
      </div>
      <Loaded query={answer.query}>
        {({ isolation }) => isolation && <Printable {...answer} isolation={isolation} />}
      </Loaded>
    </>
  );
}
