import { useLayoutEffect, useRef } from "react";
import { Button } from "react-aria-components";
import { Link } from "wouter";
import { hrefOf, projectOf, useAddress } from "../../address";
import { Legend } from "../../building/Building";
import type { Marks } from "../../building/marks";
import { Plan } from "../../building/Plan";
import { useViewpoint } from "../../building/useViewpoint";
import { Empty, Loaded } from "../../parts/Panel";
import { classLabel, count, instant, type Nameable, nameOf } from "../../words";
import { restOf, thingsOf, wordsOf } from "./Doubts";
import {
  actionLabel,
  type Isolated,
  type Isolation,
  type Placed,
  placesOf,
  storeyOf,
  useIsolation,
} from "./useIsolation";

/** In CSS pixels: what both A4 and US Letter hold within their margins. */
const PAGE_HEIGHT = 950;
/** Smaller than this is not read on site, so a sheet of very many steps takes a second page. */
const LEAST_ZOOM = 0.55;
const [MAX_PLANS, MAX_PLACES, MAX_IN_ONE_COLUMN] = [2, 40, 14];

const whereOf = ({ space, storey }: Placed) =>
  [storey?.name, space && nameOf(space)].filter(Boolean).join(", ") || "place unknown";

function useFitToPage() {
  const content = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const box = content.current as HTMLDivElement;
    for (let zoom = 1; zoom >= LEAST_ZOOM; zoom -= 0.05) {
      box.style.fontSize = `${zoom}em`;
      if (box.offsetHeight <= PAGE_HEIGHT) break;
    }
  });
  return content;
}

const namesOf = (places: readonly Nameable[]) =>
  places.slice(0, MAX_PLACES).map(nameOf).join("; ") + (places.length > MAX_PLACES ? "; and more" : "");

function lossOf(isolation: Isolation): string {
  const [{ affected, complete }, { losing, crossed }] = [isolation, placesOf(isolation)];
  if (!affected) return "Not known: the model has no source of supply.";
  return [
    losing.length && `${namesOf(losing)}.`,
    crossed.length && `Also reached, with no outlet known to be cut off: ${namesOf(crossed)}.`,
    affected.totalCount
      ? `Pieces of equipment without service: ${count(affected.totalCount)}.`
      : complete
        ? "No other equipment."
        : "No other equipment is known, but see the doubts above.",
  ]
    .filter(Boolean)
    .join(" ");
}

function Paper({ element, isolation, marks }: { element: Isolated; isolation: Isolation; marks: Marks }) {
  const { doubts, steps } = isolation;
  const { medium } = useAddress().address;
  const { project, storeys, filter } = useViewpoint(projectOf(element.id));
  const toVisit = [element, ...steps.map((step) => step.element)].flatMap(
    (each) => storeys.find(({ ids }) => ids.includes(storeyOf(each) ?? "")) ?? [],
  );
  const plans = filter ? [...new Set(toVisit)].slice(0, MAX_PLANS) : [];
  return (
    <article className="paper sheet">
      <div ref={useFitToPage()}>
        <h1>Isolating {nameOf(element)}</h1>
        <p>
          {[
            classLabel(element.ifcClass),
            whereOf(element),
            medium && `${medium} only`,
            project,
            instant(new Date().toISOString()),
          ]
            .filter(Boolean)
            .join(" · ")}
        </p>
        <section className={doubts.length ? "doubts" : undefined}>
          <h2>{doubts.length ? "Read first: what the model cannot tell" : "The model raises no doubt"}</h2>
          {doubts.map((doubt) => (
            <p key={doubt.code + doubt.message}>
              {wordsOf(doubt)} <strong>{thingsOf(doubt).map(nameOf).join("; ")}</strong> {restOf(doubt)}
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
              </span>
            </li>
          ))}
        </ol>
        <h2>Loses service</h2>
        <p>{lossOf(isolation)}</p>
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

export function IsolationSheet({ id }: { id: string }) {
  const { medium } = useAddress().address;
  const { query, element, isolation, marks } = useIsolation(id);
  return (
    <>
      <div className="actions on-screen">
        <Link className="button" href={hrefOf({ view: "entity", id, tab: "isolation", medium })}>
          Back
        </Link>
        <Button className="button primary" onPress={() => window.print()}>
          Print
        </Button>
      </div>
      <Loaded query={query}>
        {() =>
          element && isolation ? (
            <Paper element={element} isolation={isolation} marks={marks} />
          ) : (
            <Empty>No element has this id.</Empty>
          )
        }
      </Loaded>
    </>
  );
}
