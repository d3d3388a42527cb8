import type { ResultOf } from "gql.tada";
import { Link } from "wouter";
import { elementsHref, projectOf } from "../address";
import { graphql } from "../api/graphql";
import { useQuery } from "../api/useQuery";
import { Neighbourhood } from "../diagram/Neighbourhood";
import { Facts } from "../parts/Facts";
import { EntityLink, EntityLinks, FileText } from "../parts/links";
import { Empty, Loaded, Panel, QueryPanel, ShowQuery } from "../parts/Panel";
import { Table } from "../parts/Table";
import { codeLabel, counted, rounded } from "../words";

const MATERIAL = graphql(
  'fragment Made on MaterialDefinition { origin parts { name thickness(unit: "mm") material { name } } }',
);
const DETAILS = graphql(
  `query Details($id: ID!) {
  entity(id: $id) {
    __typename id globalId ifcClass predefinedType description
    model { name }
    classifications { system code name }
    documents { name location }
    findings { code message }
    ... on Element {
      tag
      type { id name ifcClass }
      parent { id name ifcClass }
      parts(first: 20) { totalCount nodes { id name ifcClass } }
      systems { id name ifcClass }
      material { ...Made }
      asset { manufacturer modelNumber serialNumber assetIdentifier barCode installedOn warrantyStartsOn warrantyEndsOn expectedLifeYears }
    }
    ... on ElementType { occurrences { totalCount } material { ...Made } }
    ... on Location { longName elevation elements { totalCount } }
    ... on System { elements { totalCount } }
    ... on Group { members { totalCount } }
    ... on Port { flowDirection systemType owner { id name ifcClass } }
  }
}`,
  [MATERIAL],
);
const PROPERTIES = graphql(
  "query Properties($id: ID!) { entity(id: $id) { propertySets { name properties { name text origin } } } }",
);

type Entity = NonNullable<ResultOf<typeof DETAILS>["entity"]>;

const ORIGINS = { OWN: "Own", DECLARER: "Type's part", TYPE: "Type" };

function factsOf(entity: Entity) {
  const listed = (relation: string, total: number, word = "element") => (
    <Link href={elementsHref(projectOf(entity.id), { [relation]: entity.id })}>{counted(total, word)}</Link>
  );
  switch (entity.__typename) {
    case "Element": {
      const { type, parent, parts, systems, tag } = entity;
      const shownParts =
        parts.totalCount > parts.nodes.length ? (
          listed("parent", parts.totalCount, "part")
        ) : (
          <EntityLinks entities={parts.nodes} />
        );
      return {
        Type: <EntityLink entity={type} />,
        ...(parent && { "Part of": <EntityLink entity={parent} /> }),
        Parts: shownParts,
        Systems: <EntityLinks entities={systems} />,
        Tag: tag || null,
      };
    }
    case "ElementType":
      return { Occurrences: listed("type", entity.occurrences.totalCount) };
    case "Location":
      return {
        "Long name": entity.longName || null,
        Elevation: entity.elevation === null ? null : `${rounded(entity.elevation)} m`,
        Holds: listed("location", entity.elements.totalCount),
      };
    case "System":
      return { Holds: listed("system", entity.elements.totalCount) };
    case "Group":
      return { Holds: listed("group", entity.members.totalCount, "member") };
    case "Port":
      return {
        "Port of": <EntityLink entity={entity.owner} />,
        Direction: entity.flowDirection,
        Carries: entity.systemType,
      };
    default:
      return {};
  }
}

function Side({ entity, showQuery }: { entity: Entity; showQuery: React.ReactNode }) {
  const { description, predefinedType, classifications, documents, findings } = entity;
  const material = "material" in entity ? entity.material : null;
  const asset = entity.__typename === "Element" ? entity.asset : null;
  return (
    <>
      <Panel title="About" actions={showQuery}>
        <Facts
          facts={{
            ...(description && { Description: description }),
            ...factsOf(entity),
            ...(predefinedType && { Kind: predefinedType }),
            ...(classifications.length && {
              Classified: classifications
                .map(({ system, code, name }) => [code, name, system && `(${system})`].filter(Boolean).join(" "))
                .join("; "),
            }),
            "IFC class": entity.ifcClass,
            GlobalId: <code>{entity.globalId}</code>,
            Model: entity.model.name,
          }}
        />
      </Panel>
      {asset && (
        <Panel title="Asset record">
          {Object.values(asset).every((value) => value === null) ? (
            <Empty>The file gives no maker, number or dates.</Empty>
          ) : (
            <Facts
              facts={{
                Manufacturer: asset.manufacturer,
                "Model number": asset.modelNumber,
                "Serial number": asset.serialNumber,
                "Asset number": asset.assetIdentifier,
                "Bar code": asset.barCode,
                Installed: asset.installedOn,
                "Warranty from": asset.warrantyStartsOn,
                "Warranty until": asset.warrantyEndsOn,
                "Expected life": asset.expectedLifeYears && counted(asset.expectedLifeYears, "year"),
              }}
            />
          )}
        </Panel>
      )}
      {material && (
        <Lines
          title="Materials"
          lines={material.parts.map((part) => [
            part.name,
            [part.material?.name ?? "None", part.thickness !== null && `${rounded(part.thickness)} mm`]
              .filter(Boolean)
              .join(", "),
          ])}
        />
      )}
      <Lines title="Documents" lines={documents.map(({ name, location }) => [name, location])} />
      <Lines title="Findings" lines={findings.map(({ code, message }) => [codeLabel(code), message])} />
    </>
  );
}

const Lines = ({ title, lines }: { title: string; lines: [heading: string | null, text: string | null][] }) =>
  lines.length > 0 && (
    <Panel title={title}>
      <ul className="lines">
        {lines.map(([heading, text], index) => (
          <li key={index}>
            {heading && <strong>{heading}</strong>}
            <FileText text={text} />
          </li>
        ))}
      </ul>
    </Panel>
  );

export function Details({ id, isElement }: { id: string; isElement: boolean }) {
  const details = useQuery(DETAILS, { id });
  return (
    <div className="columns wide-first">
      <div className="stack">
        {isElement && <Neighbourhood id={id} />}
        <QueryPanel title="Properties" className="properties" query={useQuery(PROPERTIES, { id })}>
          {({ entity }) =>
            !entity?.propertySets.length ? (
              <Empty>The file gives it no properties.</Empty>
            ) : (
              entity.propertySets.map((set) => (
                <Table
                  key={set.name}
                  label={set.name}
                  rows={set.properties}
                  columns={[
                    { title: set.name || "Unnamed set", cell: ({ name }) => name },
                    { title: "Value", cell: ({ text }) => <FileText text={text} /> },
                    {
                      title: "From",
                      cell: ({ origin }) => <span className={`badge ${origin}`}>{ORIGINS[origin]}</span>,
                    },
                  ]}
                />
              ))
            )
          }
        </QueryPanel>
      </div>
      <div className="stack">
        <Loaded query={details}>
          {({ entity }) => entity && <Side entity={entity} showQuery={<ShowQuery query={details} of="About" />} />}
        </Loaded>
      </div>
    </div>
  );
}
