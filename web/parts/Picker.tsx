import { useEffect, useState } from "react";
import { Input, Label, TextField } from "react-aria-components";
import { type EntityFilter, graphql, NAMED } from "../api/graphql";
import { useQuery } from "../api/useQuery";
import { count, counted, detailOf, nameOf } from "../words";

const ENTITIES = graphql(
  `query PickEntity($filter: EntityFilter) {
  entities(filter: $filter, orderBy: [{ field: NAME }], first: 8) { totalCount nodes { ...Named ... on Element { tag space { ...Named } } } }
}`,
  [NAMED],
);
const PROPERTIES = graphql(`query PickProperty($project: ID!, $search: String, $withRooms: Boolean!) {
  ofRooms: propertyUsage(of: LOCATIONS, filter: { project: $project, classes: ["IfcSpace"] }, search: $search, first: 4) @include(if: $withRooms) {
    totalCount nodes { set name count }
  }
  propertyUsage(filter: { project: $project }, search: $search, first: 8) { totalCount nodes { set name count } }
}`);

const PAUSE_MS = 200;

/** What is typed, and the same once the typing pauses. */
function useSearch() {
  const [typed, type] = useState("");
  const [search, setSearch] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => setSearch(typed.trim() || undefined), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  return { typed, type, search };
}

interface PickerProps {
  label: string;
  typing: ReturnType<typeof useSearch>;
  total: number | undefined;
  options: { title: string; detail: string; pick(): void }[];
  autoFocus?: boolean;
}

function Picker({ label, typing, total, options, autoFocus }: PickerProps) {
  return (
    <div className="picker">
      <TextField className="field" type="search" value={typing.typed} onChange={typing.type} autoFocus={autoFocus}>
        <Label>{label}</Label>
        <Input placeholder="Type to search" />
      </TextField>
      <ul>
        {options.map(({ title, detail, pick }, index) => (
          <li key={index}>
            <button type="button" onClick={pick}>
              {title} <small>{detail}</small>
            </button>
          </li>
        ))}
      </ul>
      <small aria-live="polite">
        {total === 0
          ? "Nothing matches."
          : total && total > options.length && `${options.length} of ${count(total)}. Type more to narrow them.`}
      </small>
    </div>
  );
}

export function EntityPicker({
  label,
  filter,
  onPick,
}: {
  label: string;
  filter: EntityFilter;
  onPick(id: string): void;
}) {
  const typing = useSearch();
  const found = useQuery(ENTITIES, { filter: { ...filter, search: typing.search } }, { keep: true }).data?.entities;
  const options = (found?.nodes ?? []).map((entity) => ({
    title: nameOf(entity),
    detail: detailOf(entity),
    pick: () => onPick(entity.id),
  }));
  return <Picker label={label} typing={typing} total={found?.totalCount} options={options} autoFocus />;
}

export interface PropertyName {
  set: string;
  name: string;
}

interface PropertyPickerProps {
  label: string;
  project: string;
  withRooms?: boolean;
  onPick(property: PropertyName): void;
}

export function PropertyPicker({ label, project, withRooms = false, onPick }: PropertyPickerProps) {
  const typing = useSearch();
  const { data } = useQuery(PROPERTIES, { project, withRooms, search: typing.search }, { keep: true });
  const optionsOf = (holder: string, usages: readonly (PropertyName & { count: number })[] = []) =>
    usages.map(({ set, name, count: holders }) => ({
      title: name,
      detail: `${set} · ${counted(holders, holder)}`,
      pick: () => onPick({ set, name }),
    }));
  const options = [...optionsOf("room", data?.ofRooms?.nodes), ...optionsOf("element", data?.propertyUsage.nodes)];
  const total = data && data.propertyUsage.totalCount + (data.ofRooms?.totalCount ?? 0);
  return <Picker label={label} typing={typing} total={total} options={options} />;
}
