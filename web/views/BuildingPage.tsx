import { useState } from "react";
import { Link } from "wouter";
import { useAddress } from "../address";
import { graphql } from "../api/graphql";
import { useQuery } from "../api/useQuery";
import { Building } from "../building/Building";
import { usePlan } from "../building/Plan";
import { useColouring } from "../building/useColouring";
import { useViewpoint, type Viewpoint } from "../building/useViewpoint";
import { Choices } from "../parts/Choices";
import { Empty, Loaded, Panel, Problem } from "../parts/Panel";
import { PropertyPicker } from "../parts/Picker";
import { Select } from "../parts/Select";
import { byName, nameOf } from "../words";
import { Room } from "./Room";

const SERIES = graphql(
  "query SeriesNames($project: ID!) { entities(filter: { project: $project, series: {} }, first: 500) { nodes { series { name } } } }",
);
const SPECIFICATIONS = graphql(
  "query SpecificationNames($project: ID!) { project(id: $project) { requirements { name specifications { name } } } }",
);

const COLOURINGS = [
  ["", "Nothing"],
  ["class", "Class"],
  ["system", "System"],
  ["property", "A property"],
  ["reading", "Latest reading"],
  ["requirement", "A requirement"],
] as const;

function ReadingChoice({ project }: { project: string }) {
  const { address, go } = useAddress();
  return (
    <Loaded query={useQuery(SERIES, { project })}>
      {({ entities }) => {
        const names = [...new Set(entities.nodes.flatMap(({ series }) => series.map(({ name }) => name)))].sort();
        const options = [["", "Choose one"] as const, ...names.map((name) => [name, name] as const)];
        return names.length ? (
          <Select label="Reading" value={address.name ?? ""} options={options} onChange={(name) => go({ name })} />
        ) : (
          <small>Nothing has readings yet.</small>
        );
      }}
    </Loaded>
  );
}

function RequirementChoice({ project }: { project: string }) {
  const { address, go } = useAddress();
  function choose(value: string) {
    const [set, name] = value.split("/");
    go({ set, name });
  }
  return (
    <Loaded query={useQuery(SPECIFICATIONS, { project })}>
      {(data) => {
        const options = (data.project?.requirements ?? []).flatMap((set) =>
          set.specifications.map(({ name }, index) => [`${set.name}/${index}`, name] as const),
        );
        return options.length ? (
          <Select
            label="Requirement"
            value={address.set ? `${address.set}/${address.name}` : ""}
            options={[["", "Choose one"], ...options]}
            onChange={choose}
          />
        ) : (
          <small>The project has no requirements.</small>
        );
      }}
    </Loaded>
  );
}

function ColourChoice({ project, problem }: { project: string; problem?: string }) {
  const { address, go } = useAddress();
  const { colour = "", name } = address;
  return (
    <div className="upload">
      <Select
        label="Colour by"
        value={colour}
        options={COLOURINGS}
        onChange={(chosen) => go({ colour: chosen, set: null, name: null })}
      />
      {colour === "property" && (
        <PropertyPicker
          withRooms
          label={name ? `Property: ${name}` : "Property"}
          project={project}
          onPick={(property) => go({ ...property })}
        />
      )}
      {colour === "reading" && <ReadingChoice project={project} />}
      {colour === "requirement" && <RequirementChoice project={project} />}
      <Problem text={problem} />
    </div>
  );
}

/** What the plan offers to the mouse, for the keyboard too. */
function Rooms({
  viewpoint: { project, storey },
  notes,
}: {
  viewpoint: Viewpoint;
  notes: ReadonlyMap<string, { note?: string }>;
}) {
  const { hrefWith } = useAddress();
  const [search, setSearch] = useState("");
  const rooms = (usePlan(project, storey).data ?? []).filter(({ layer }) => layer === "room");
  const choices = rooms
    .map((room) => ({
      label: [nameOf(room), notes.get(room.id)?.note].filter(Boolean).join(" · "),
      href: hrefWith({ room: room.id }),
      current: false,
    }))
    .filter(({ label }) => label.toLowerCase().includes(search.trim().toLowerCase()))
    .sort((a, b) => byName(a.label, b.label));
  return (
    <Panel title="Rooms" className="rooms">
      {rooms.length > 20 && (
        <label className="field note">
          <span>Find a room</span>
          <input type="search" value={search} onChange={({ target }) => setSearch(target.value)} />
        </label>
      )}
      {choices.length ? (
        <Choices label="Choose a room" look="list" choices={choices} />
      ) : (
        <Empty>{storey ? "No room is drawn here." : "Choose a storey to list its rooms."}</Empty>
      )}
    </Panel>
  );
}

export function BuildingPage({ project }: { project: string }) {
  const { address, hrefWith } = useAddress();
  const viewpoint = useViewpoint(project);
  const { marks, query } = useColouring(viewpoint);
  const back = (
    <Link className="button" href={hrefWith({ room: null })}>
      All rooms
    </Link>
  );
  return (
    <div className="with-side wider">
      <div>
        <h1 className="unseen">Building</h1>
        <Building
          title={viewpoint.storey?.label ?? "The whole building"}
          className="tall"
          viewpoint={viewpoint}
          marks={marks}
        />
      </div>
      <aside aria-label="Colours and rooms">
        <Panel title="Colours">
          <ColourChoice project={project} problem={query?.error?.message} />
        </Panel>
        {address.room ? (
          <Room key={address.room} id={address.room} back={back} />
        ) : (
          <Rooms viewpoint={viewpoint} notes={marks.byId} />
        )}
      </aside>
    </div>
  );
}
