import type { FormEvent } from "react";
import { Input, Label, TextField } from "react-aria-components";
import { Link } from "wouter";
import { type Address, useAddress } from "../address";
import { type EntityFilter, type EntityOrder, graphql } from "../api/graphql";
import { useQuery } from "../api/useQuery";
import { DownloadButton } from "../parts/DownloadButton";
import { EntityLink, Missing } from "../parts/links";
import { Empty, QueryPanel } from "../parts/Panel";
import { PlaceTree, SystemList } from "../parts/PlaceTree";
import { Pager, Table } from "../parts/Table";
import { classLabel, nameOf } from "../words";

const ELEMENTS = graphql(`query Elements($filter: EntityFilter, $orderBy: [EntityOrder!], $after: String) {
  elements(filter: $filter, orderBy: $orderBy, first: 50, after: $after) {
    totalCount pageInfo { hasNextPage endCursor }
    nodes {
      id name ifcClass tag
      type { id name ifcClass }
      storey { id name ifcClass }
      space { id name ifcClass }
      model { name }
    }
  }
}`);
const NAME = graphql("query Name($id: ID!) { entity(id: $id) { name ifcClass } }");

const RELATED = ["location", "system", "group", "type", "parent"] as const;
const NOWHERE: Partial<Record<(typeof RELATED)[number], [label: string, filter: EntityFilter]>> = {
  location: ["On no storey", { location: { classes: ["IfcBuildingStorey"] } }],
  system: ["In no system", { system: {} }],
};

function filterOf(project: string, address: Address): EntityFilter {
  const filter: EntityFilter = { project, search: address.search, selector: address.selector };
  if (address.class) filter.classes = [address.class];
  if (address.assets) filter.asset = { maintainable: true };
  for (const relation of RELATED) {
    const id = address[relation];
    if (id === "none") filter.and = [...(filter.and ?? []), { not: NOWHERE[relation]?.[1] }];
    else if (id) filter[relation] = { ids: [id] };
  }
  return filter;
}

function Chip({ parameter, label }: { parameter: string; label: string }) {
  return (
    <Link
      className="chip"
      href={useAddress().hrefWith({ [parameter]: null })}
      aria-label={`Remove the filter ${label}`}
    >
      {label}
    </Link>
  );
}

function EntityChip({ parameter, id }: { parameter: string; id: string }) {
  const entity = useQuery(NAME, { id }).data?.entity;
  return <Chip parameter={parameter} label={entity ? `${classLabel(entity.ifcClass)}: ${nameOf(entity)}` : "…"} />;
}

function SearchForm() {
  const { address, go } = useAddress();
  function submit(event: FormEvent<HTMLFormElement>) {
    event.preventDefault();
    go(Object.fromEntries([...new FormData(event.currentTarget)].map(([name, value]) => [name, String(value).trim()])));
  }
  return (
    <form className="toolbar" onSubmit={submit} key={`${address.search} ${address.selector}`}>
      <TextField className="field" name="search" type="search" defaultValue={address.search}>
        <Label>Search</Label>
        <Input placeholder="Name, tag or type" />
      </TextField>
      <TextField className="field code" name="selector" defaultValue={address.selector}>
        <Label>Selector</Label>
        <Input placeholder="IfcFan, location=Roof" spellCheck={false} />
      </TextField>
      <button type="submit" className="primary">
        Find
      </button>
    </form>
  );
}

export function Elements({ project }: { project: string }) {
  const { address } = useAddress();
  const filter = filterOf(project, address);
  const orderBy = [
    { field: (address.sort ?? "NAME") as EntityOrder["field"], descending: Boolean(address.descending) },
  ];
  const exports = ["csv", "xlsx"].map((format) => (
    <DownloadButton
      key={format}
      fileName={`${project}-elements.${format}`}
      path={`projects/${encodeURIComponent(project)}/elements.${format}?${new URLSearchParams({ filter: JSON.stringify(filter) })}`}
    >
      {format.toUpperCase()}
    </DownloadButton>
  ));
  return (
    <div className="with-side">
      <div>
        <h1>Elements</h1>
        <SearchForm />
        <div className="chips">
          {address.class && <Chip parameter="class" label={classLabel(address.class)} />}
          {address.assets && <Chip parameter="assets" label="Maintainable assets" />}
          {RELATED.map((relation) =>
            address[relation] === "none" ? (
              <Chip key={relation} parameter={relation} label={NOWHERE[relation]?.[0] ?? ""} />
            ) : (
              address[relation] && <EntityChip key={relation} parameter={relation} id={address[relation]} />
            ),
          )}
        </div>
        <QueryPanel
          title="Matches"
          actions={exports}
          query={useQuery(ELEMENTS, { filter, orderBy, after: address.after })}
        >
          {({ elements }) =>
            !elements.totalCount ? (
              <Empty>No element matches. Remove a filter, or search for less.</Empty>
            ) : (
              <>
                <Table
                  label="Elements"
                  rows={elements.nodes}
                  columns={[
                    {
                      title: "Name",
                      sort: "NAME",
                      className: "wraps",
                      cell: (element) => <EntityLink entity={element} />,
                    },
                    {
                      title: "Class",
                      sort: "IFC_CLASS",
                      className: "nowrap",
                      cell: ({ ifcClass }) => classLabel(ifcClass),
                    },
                    {
                      title: "Type",
                      sort: "TYPE",
                      className: "wraps",
                      cell: ({ type }) => <EntityLink entity={type} />,
                    },
                    { title: "Storey", sort: "STOREY", cell: ({ storey }) => <EntityLink entity={storey} /> },
                    { title: "Space", cell: ({ space }) => <EntityLink entity={space} /> },
                    { title: "Tag", sort: "TAG", cell: ({ tag }) => tag || <Missing /> },
                    { title: "Model", className: "muted clipped", cell: ({ model }) => model.name },
                  ]}
                />
                <Pager page={elements} />
              </>
            )
          }
        </QueryPanel>
      </div>
      <aside aria-label="Places and systems">
        <PlaceTree project={project} />
        <SystemList project={project} />
      </aside>
    </div>
  );
}
