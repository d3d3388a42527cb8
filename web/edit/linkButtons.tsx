import { change } from "../api/change";
import { graphql } from "../api/graphql";
import type { Named } from "../parts/links";
import { nameOf } from "../words";
import { ActionButton } from "./ActionButton";

const ADD = graphql(`mutation AddLink($from: ID!, $to: ID!, $medium: String) {
  flowLinkAdd(from: $from, to: $to, medium: $medium) { userErrors { code message } }
}`);
const REMOVE = graphql(
  "mutation RemoveLink($from: ID!, $to: ID!) { flowLinkRemove(from: $from, to: $to) { userErrors { code message } } }",
);

export interface Joint {
  from: Named;
  to: Named;
  medium?: string | null;
}

const wordsFor = ({ from, to }: Joint) => `from ${nameOf(from)} to ${nameOf(to)}`;

/** A confirmed link has a direction. Where none is known, the person must say it. */
export function ConfirmLink({ link, isDirected }: { link: Joint; isDirected: boolean }) {
  const ways = isDirected ? [link] : [link, { ...link, from: link.to, to: link.from }];
  return ways.map((way) => (
    <ActionButton
      key={way.from.id}
      about={isDirected ? `the link ${wordsFor(way)}` : undefined}
      done="The link is confirmed."
      work={() => change(ADD, { from: way.from.id, to: way.to.id, medium: way.medium })}
    >
      {isDirected ? "Confirm" : `Confirm, flowing to ${nameOf(way.to)}`}
    </ActionButton>
  ));
}

export const RejectLink = ({ link }: { link: Joint }) => (
  <ActionButton
    about={`the link ${wordsFor(link)}`}
    question="Reject for good?"
    done="The link is rejected."
    work={() => change(REMOVE, { from: link.from.id, to: link.to.id })}
  >
    Reject
  </ActionButton>
);
