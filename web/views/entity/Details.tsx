import type { ResultOf } from "gql.tada";
import { Link } from "wouter";
import { elementsHref, projectOf } from "../../address";
import { COPIES, graphql, NAMED } from "../../api/graphql";
import { useQuery } from "../../api/useQuery";
import { Neighbourhood } from "../../diagram/Neighbourhood";
import { Commits } from "../../edit/Commits";
import { Editable } from "../../edit/Editable";
import { EDIT } from "../../edit/edits";
import { KindEditor } from "../../edit/KindEditor";
import { OffButton } from "../../edit/OffButton";
import { Facts } from "../../parts/Facts";
import { EntityLink, EntityLinks, FileText } from "../../parts/links";
import { Loaded, Panel, ShowQuery } from "../../parts/Panel";
import { codeLabel, counted, offWords, rounded } from "../../words";
import { ASSET, AssetRecord } from "./AssetRecord";
import { Links } from "./Links";
import { Properties } from "./Properties";
import { Where } from "./Where";

const MATERIAL = graphql(
  'fragment Made on MaterialDefinition { origin parts { name thickness(unit: "mm") material { name } } }',
);
const DETAILS = graphql(
  `query Details($id: ID!) {
  entity(id: $id) {
    __typename ...Copies globalId name ifcClass predefinedType description
    edits { ...Edit }
    model { name }
    classifications { system code name }
    documents { name location }
    findings { code message }
    ... on Element {
      tag off links { basis } spaceBasis space { ...Named }
      type { ...Named }
      parent { ...Named }
      parts(first: 20) { totalCount nodes { ...Named } }
      systems { ...Named }
      material { ...Made }
      asset { ...Asset }
    }
    ... on ElementType { occurrences { totalCount } material { ...Made } }
    ... on Location { longName elevation elements { totalCount } }
    ... on System { elements { totalCount } }
    ... on Group { members { totalCount } }
    ... on Port { flowDirection systemType owner { ...Named } }
  }
}`,
  [MATERIAL, NAMED, COPIES, EDIT, ASSET],
);

type Entity = NonNullable<ResultOf<typeof DETAILS>["entity"]>;

const ROOM_BASES = { FILE: "", USER: "", GEOMETRY: "from its shape", PROPERTIES: "from its properties" };

const editOf = ({ edits }: Entity, path: string) => edits.find((edit) => edit.path === path);

const Attribute = ({
  entity,
  path,
  label = path,
  value,
}: {
  entity: Entity;
  path: string;
  label?: string;
  value: string | null;
}) => <Editable id={entity.id} path={path} label={label} value={value} edit={editOf(entity, path)} />;

function factsOf(entity: Entity) {
  const listed = (relation: string, total: number, word = "element") => (
    <Link href={elementsHref(projectOf(entity.id), { [relation]: entity.id })}>{counted(total, word)}</Link>
  );
  switch (entity.__typename) {
    case "Element": {
      const { type, parent, parts, systems, tag, space, spaceBasis } = entity;
      const canBeOff = entity.off || entity.links.length > 0;
      const shownParts =
        parts.totalCount > parts.nodes.length ? (
          listed("parent", parts.totalCount, "part")
        ) : (
          <EntityLinks entities={parts.nodes} />
        );
      return {
        Room: (
          <Editable
            id={entity.id}
            path="space"
            label="Room"
            kind="room"
            value={space?.id}
            edit={editOf(entity, "space")}
          >
            <EntityLink entity={space} /> <small>{spaceBasis && ROOM_BASES[spaceBasis]}</small>
          </Editable>
        ),
        ...(canBeOff && {
          State: (
            <span className="buttons">
              {offWords(entity.ifcClass)[entity.off ? "off" : "on"]} <OffButton element={entity} />
            </span>
          ),
        }),
        Type: <EntityLink entity={type} />,
        ...(parent && { "Part of": <EntityLink entity={parent} /> }),
        ...(parts.totalCount && { Parts: shownParts }),
        Systems: <EntityLinks entities={systems} />,
        Tag: <Attribute entity={entity} path="Tag" value={tag} />,
      };
    }
    case "ElementType":
      return { Occurrences: listed("type", entity.occurrences.totalCount) };
    case "Location":
      return {
        "Long name": <Attribute entity={entity} path="LongName" label="Long name" value={entity.longName} />,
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
  const { classifications, documents, findings } = entity;
  const material = "material" in entity ? entity.material : null;

  return (
    <>
      {entity.__typename === "Element" && <AssetRecord id={entity.id} asset={entity.asset} edits={entity.edits} />}
      <Panel title="About" actions={showQuery}>
        <Facts
          facts={{
            Name: <Attribute entity={entity} path="Name" value={entity.name} />,
            Description: <Attribute entity={entity} path="Description" value={entity.description} />,
            ...factsOf(entity),
            Kind: <KindEditor label="Kind" entity={entity} />,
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
      {!entity.id.includes("@") && <Commits title="History" project={projectOf(entity.id)} entity={entity.id} />}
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
    <div className="columns details">
      <Where id={id} />
      <div className="stack side">
        <Loaded query={details}>
          {({ entity }) => entity && <Side entity={entity} showQuery={<ShowQuery query={details} of="About" />} />}
        </Loaded>
      </div>
      <div className="stack">
        {isElement && <Links id={id} />}
        <Properties id={id} />
        {isElement && <Neighbourhood id={id} />}
      </div>
    </div>
  );
}
