import { useState } from "react";
import { Button } from "react-aria-components";
import { change, useMayWrite } from "../api/change";
import { graphql, NAMED } from "../api/graphql";
import { useAllPages } from "../api/useQuery";
import type { Named } from "../parts/links";
import { Loaded } from "../parts/Panel";
import { Select } from "../parts/Select";
import { detailOf, nameOf } from "../words";
import { ActionButton } from "./ActionButton";

const ADDED = graphql(
  `query Added($model: ID!, $from: Int, $after: String) {
  model(id: $model) {
    changes(from: $from, kinds: [ADDED], classes: ["IfcElement", "IfcSpace"], first: 500, after: $after) {
      pageInfo { hasNextPage endCursor } nodes { after { ...Named ... on Element { tag space { ...Named } } } }
    }
  }
}`,
  [NAMED],
);
const PAIR = graphql(
  "mutation Pair($entity: ID!, $was: ID) { identitySet(entity: $entity, was: $was) { userErrors { code message } } }",
);

const MAX_OFFERED = 500;

interface Props {
  model: string;
  /** The revision that still had it. */
  from: number;
  removed: Named;
  /** Its lasting id. */
  was: string;
}

function Candidates({ model, from, removed, was }: Props) {
  const [chosen, choose] = useState("");
  return (
    <Loaded query={useAllPages(ADDED, { model, from }, (data) => data.model?.changes)}>
      {({ rows }) => {
        const likeness = ({ ifcClass, name }: Named) =>
          2 * Number(ifcClass === removed.ifcClass) + Number(name === removed.name);
        const added = rows.flatMap(({ after }) => after ?? []).sort((a, b) => likeness(b) - likeness(a));
        const options = added
          .slice(0, MAX_OFFERED)
          .map((entity) => [entity.id, `${nameOf(entity)} · ${detailOf(entity)}`] as const);
        return !added.length ? (
          <small>Nothing was added that it could be.</small>
        ) : (
          <div className="toolbar">
            <Select
              label={`${nameOf(removed)} is now`}
              value={chosen}
              options={[["", "Choose an added one"], ...options]}
              onChange={choose}
            />
            {chosen && (
              <ActionButton
                done="They are paired. Its edits and readings go with it."
                work={() => change(PAIR, { entity: chosen, was })}
              >
                Pair them
              </ActionButton>
            )}
          </div>
        );
      }}
    </Loaded>
  );
}

/** For an element that was only drawn again, and came back as a new one. */
export function Pairing(props: Props) {
  const [isOpen, setOpen] = useState(false);
  return (
    useMayWrite() && (
      <>
        <Button className="button small" aria-expanded={isOpen} onPress={() => setOpen(!isOpen)}>
          Pair with an added one<span className="unseen">: {nameOf(props.removed)}</span>
        </Button>
        {isOpen && <Candidates {...props} />}
      </>
    )
  );
}
