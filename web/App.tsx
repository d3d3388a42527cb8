import { lazy, Suspense, useEffect, useRef } from "react";
import { Button } from "react-aria-components";
import { Link, Redirect } from "wouter";
import { AS_OF, hrefOf, projectOf, useAddress } from "./address";
import { graphql } from "./api/graphql";
import { savedToken, saveToken } from "./api/server";
import { useQuery } from "./api/useQuery";
import { Announcer } from "./parts/Announcer";
import { Choices } from "./parts/Choices";
import { Loaded, Loading } from "./parts/Panel";
import { PastBanner, PastChoice } from "./parts/Past";
import { Settling } from "./parts/Settling";
import { useTheme } from "./useTheme";
import { BuildingPage } from "./views/BuildingPage";
import { Changes } from "./views/Changes";
import { Elements } from "./views/elements/Elements";
import { Entity } from "./views/entity/Entity";
import { Findings } from "./views/Findings";
import { History } from "./views/History";
import { Overview } from "./views/Overview";
import { IsolationSheet } from "./views/outages/IsolationSheet";
import { Outages } from "./views/outages/Outages";
import { Points } from "./views/Points";
import { Projects } from "./views/Projects";
import { Register } from "./views/Register";
import { Requirements } from "./views/Requirements";
import { SignIn } from "./views/SignIn";
import { codeLabel } from "./words";

const QueryEditor = lazy(async () => ({ default: (await import("./views/QueryEditor")).QueryEditor }));

const Labels = lazy(async () => ({ default: (await import("./views/elements/Labels")).Labels }));

const FIRST_PROJECTS = graphql("query FirstProjects { projects(first: 2) { nodes { id } } }");
const PROJECT_VIEWS = {
  overview: Overview,
  building: BuildingPage,
  elements: Elements,
  outages: Outages,
  register: Register,
  points: Points,
  requirements: Requirements,
  findings: Findings,
  changes: Changes,
  history: History,
};

function signOut() {
  saveToken(null);
  location.reload();
}

export function App() {
  const { address } = useAddress();
  const [theme, toggleTheme] = useTheme();
  const start = useQuery(FIRST_PROJECTS, {});
  const project = address.project ?? (address.id && projectOf(address.id));
  const view = address.view ?? (project ? "overview" : "start");
  const main = useRef<HTMLElement>(null);
  const page = `${view} ${project} ${address.id}`;
  const shownPage = useRef(page);
  // A new page starts at its top, for the eye and for the keyboard.
  useEffect(() => {
    document.title = project ? `${project} · Plenum` : "Plenum";
    if (shownPage.current !== page) main.current?.focus();
    shownPage.current = page;
  }, [page, project]);

  function content() {
    if (start.error?.code === "UNAUTHENTICATED") return <SignIn reason={start.error.message} />;
    if (view === "query") return <QueryEditor theme={theme} />;
    if (view === "entity" && address.id) return <Entity key={address.id} id={address.id} />;
    if (view === "sheet" && address.id) return <IsolationSheet id={address.id} />;
    if (view === "labels" && project) return <Labels project={project} />;
    const View = Object.entries(PROJECT_VIEWS).find(([name]) => name === view)?.[1];
    if (View && project) return <View project={project} />;
    if (view !== "start") return <Projects />;
    // With one project there is nothing to choose.
    return (
      <Loaded query={start}>
        {({ projects: { nodes } }) => (
          <Redirect replace href={hrefOf(nodes.length === 1 ? { project: nodes[0]?.id } : { view: "projects" })} />
        )}
      </Loaded>
    );
  }

  const views = [...(project ? Object.keys(PROJECT_VIEWS) : []), "query"];
  return (
    <>
      <Button className="button skip" onPress={() => main.current?.focus()}>
        Skip to the content
      </Button>
      <header className="top">
        <Link className="brand" href={hrefOf({ view: "projects" })}>
          <img src="./icon.svg" alt="" width={22} height={22} />
          Plenum
        </Link>
        <Link className="project" href={hrefOf({ view: "projects", project })} title="All projects">
          {project || "Projects"}
        </Link>
        <Choices
          label="Main"
          look="tabs"
          choices={views.map((name) => ({
            label: codeLabel(name),
            href: hrefOf({ view: name, project }),
            current: name === (["entity", "sheet", "labels"].includes(view) ? "elements" : view),
          }))}
        />
        <div className="actions">
          <PastChoice />
          {savedToken() && (
            <Button className="button" onPress={signOut}>
              Sign out
            </Button>
          )}
          <Button className="button" onPress={toggleTheme}>
            {theme === "dark" ? "Light" : "Dark"} theme
          </Button>
        </div>
      </header>
      <PastBanner />
      <main ref={main} tabIndex={-1} className={view === "query" ? "full" : undefined}>
        {project && start.data && !AS_OF && <Settling project={project} />}
        <Suspense fallback={<Loading />}>{content()}</Suspense>
      </main>
      <Announcer />
    </>
  );
}
