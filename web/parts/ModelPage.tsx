import type { ReactNode } from "react";
import { hrefOf, useAddress } from "../address";
import { graphql } from "../api/graphql";
import { useQuery } from "../api/useQuery";
import { Choices } from "./Choices";
import { Empty, Loaded } from "./Panel";

const MODELS = graphql("query ModelNames($project: ID!) { project(id: $project) { models { id name } } }");

/** A view of one of a project's models, with the way to the others. */
export function ModelPage({
  title,
  project,
  children,
}: {
  title: string;
  project: string;
  children(model: string): ReactNode;
}) {
  const { address } = useAddress();
  return (
    <>
      <h1>{title}</h1>
      <Loaded query={useQuery(MODELS, { project })}>
        {(data) => {
          const models = data.project?.models ?? [];
          const chosen = models.find(({ id }) => id === address.model) ?? models[0];
          const choices = models.map((model) => ({
            label: model.name,
            href: hrefOf({ view: address.view, project, model: model.id }),
            current: model === chosen,
          }));
          return chosen ? (
            <>
              <Choices label="Models" look="tabs" choices={choices} />
              {children(chosen.id)}
            </>
          ) : (
            <Empty>There is no such project.</Empty>
          );
        }}
      </Loaded>
    </>
  );
}
