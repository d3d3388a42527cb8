import { useState } from "react";
import { Button } from "react-aria-components";
import { Link } from "wouter";
import { idsIn, idsText, useAddress } from "../../address";
import { type EntityFilter, graphql, NAMED } from "../../api/graphql";
import { useQuery } from "../../api/useQuery";
import { EntityPicker } from "../../parts/Picker";
import { nameOf } from "../../words";

const NAMES = graphql(
  "query Names($ids: [ID!]) { entities(filter: { ids: $ids }, first: 1000) { nodes { ...Named } } }",
  [NAMED],
);

interface Props {
  /** Of the address, which holds the ids. */
  parameter: string;
  /** What the button that adds one says. */
  label: string;
  filter: EntityFilter;
}

/** Some elements or rooms that the reader picks one by one. */
export function Collected({ parameter, label, filter }: Props) {
  const { address, hrefWith, go } = useAddress();
  const [isPicking, setPicking] = useState(false);
  const ids = idsIn(address[parameter]);
  const named = useQuery(NAMES, ids.length ? { ids } : undefined, { keep: true }).data?.entities.nodes;
  return (
    <div className="collected">
      <div className="chips">
        {ids.map((id) => {
          const entity = named?.find((each) => each.id === id);
          const [name, others] = [entity ? nameOf(entity) : id, ids.filter((other) => other !== id)];
          return (
            <Link
              key={id}
              className="chip"
              aria-label={`Remove ${name}`}
              href={hrefWith({ [parameter]: idsText(others) })}
            >
              {name}
            </Link>
          );
        })}
        <Button className="button small" aria-expanded={isPicking} onPress={() => setPicking(!isPicking)}>
          {isPicking ? "Done" : label}
        </Button>
      </div>
      {isPicking && (
        <EntityPicker
          label={label}
          filter={{ ...filter, distinct: true, not: { ids: [...ids, ...idsIn(address.id)] } }}
          onPick={(id) => go({ [parameter]: idsText([...ids, id]) })}
        />
      )}
    </div>
  );
}
