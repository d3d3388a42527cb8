import { type FormEvent, useState } from "react";
import { Button, Input, Label, TextField } from "react-aria-components";
import { Link } from "wouter";
import { useAddress } from "../../address";
import { type EntityOrder, graphql, NAMED } from "../../api/graphql";
import { routeOf } from "../../api/server";
import { useQuery } from "../../api/useQuery";
import { Choices } from "../../parts/Choices";
import { DownloadButton } from "../../parts/DownloadButton";
import { Empty, Loaded, Panel, ShowQuery } from "../../parts/Panel";
import { PlaceTree, SystemList } from "../../parts/PlaceTree";
import { Pager, Table } from "../../parts/Table";
import { classLabel, nameOf } from "../../words";
import { ColumnChooser, useColumnChoices } from "./ColumnChooser";
import { columnsOf, LISTED, USUAL_COLUMNS } from "./listColumns";
import { filterOf, listsAssets, NOWHERE, RELATED } from "./listFilter";

const ELEMENTS = graphql(
  `query Elements($filter: EntityFilter, $orderBy: [EntityOrder!], $after: String, $withProperties: Boolean!, $sets: [String!], $names: [String!]) {
  elements(filter: $filter, orderBy: $orderBy, first: 50, after: $after) {
    totalCount pageInfo { hasNextPage endCursor } nodes { ...Listed }
  }
}`,
  [LISTED],
);
const NAME = graphql("query Name($id: ID!) { entity(id: $id) { ...Named } }", [NAMED]);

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
        <Input placeholder="Name, label, tag or type" />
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
  const { address, hrefWith } = useAddress();
  const [chosen, choose] = useColumnChoices(project);
  const [isChoosing, setChoosing] = useState(false);
  const choices = chosen ?? USUAL_COLUMNS;
  const [filter, columns, onlyAssets] = [filterOf(project, address), columnsOf(choices), listsAssets(address)];
  const properties = choices.filter((choice) => typeof choice !== "string");
  const query = useQuery(ELEMENTS, {
    filter,
    orderBy: [{ field: (address.sort ?? "NAME") as EntityOrder["field"], descending: Boolean(address.descending) }],
    after: address.after,
    withProperties: properties.length > 0,
    sets: properties.map(({ set }) => set),
    names: properties.map(({ name }) => name),
  });
  const exported = {
    filter: JSON.stringify(filter),
    columns: chosen && ["id", ...columns.map(({ path }) => path)].join(),
  };
  const actions = (
    <>
      <Button className="button" aria-expanded={isChoosing} onPress={() => setChoosing(!isChoosing)}>
        Columns
      </Button>
      {["csv", "xlsx"].map((format) => (
        <DownloadButton
          key={format}
          fileName={`${project}-elements.${format}`}
          path={routeOf(project, `elements.${format}`, exported)}
        >
          {format.toUpperCase()}
        </DownloadButton>
      ))}
      <Link className="button" href={hrefWith({ view: "labels" })}>
        QR labels
      </Link>
    </>
  );
  const kinds = [
    { label: "Maintainable assets", href: hrefWith({ kind: "assets" }), current: onlyAssets },
    { label: "Everything", href: hrefWith({ kind: "all" }), current: !onlyAssets },
  ];
  return (
    <div className="with-side">
      <div>
        <header className="page-head">
          <h1>Elements</h1>
          <div className="actions">
            <Choices label="Which elements" look="segments" choices={kinds} />
          </div>
        </header>
        <SearchForm />
        <div className="chips">
          {address.class && <Chip parameter="class" label={classLabel(address.class)} />}

          {RELATED.map((relation) =>
            address[relation] === "none" ? (
              <Chip key={relation} parameter={relation} label={NOWHERE[relation]?.[0] ?? ""} />
            ) : (
              address[relation] && <EntityChip key={relation} parameter={relation} id={address[relation]} />
            ),
          )}
        </div>
        <Panel
          title="Matches"
          actions={
            <>
              {actions}
              <ShowQuery query={query} of="Matches" />
            </>
          }
        >
          {isChoosing && <ColumnChooser project={project} choices={choices} choose={choose} />}
          <Loaded query={query}>
            {({ elements }) =>
              !elements.totalCount ? (
                <Empty>
                  {onlyAssets ? (
                    <>
                      No maintainable asset matches. <Link href={hrefWith({ kind: "all" })}>Look among everything</Link>
                    </>
                  ) : (
                    "No element matches. Remove a filter, or search for less."
                  )}
                </Empty>
              ) : (
                <>
                  <Table label="Elements" rows={elements.nodes} columns={columns} />
                  <Pager page={elements} />
                </>
              )
            }
          </Loaded>
        </Panel>
      </div>
      <aside aria-label="Places and systems">
        <PlaceTree project={project} />
        <SystemList project={project} />
      </aside>
    </div>
  );
}
