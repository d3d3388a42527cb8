import { useMemo } from "react";
import { idsIn, idsText } from "../../address";
import { graphql } from "../../api/graphql";
import { useQuery } from "../../api/useQuery";
import type { Role } from "../../diagram/drawing";
import { LINK, Schematic } from "../../diagram/Schematic";
import { Empty, Loaded } from "../../parts/Panel";

const LINKS = graphql(
  `query IsolationLinks($of: [ID!]!, $options: IsolationOptions) {
  isolation(of: $of, options: $options) {
    steps { action element { id links { medium ...Link } } }
    enclosed(first: 500) { nodes { id links { medium ...Link } } }
    affected(first: 500) { nodes { id links { medium ...Link } } }
  }
}`,
  [LINK],
);

export const MAX_DRAWN = 500;

type Asked = { of: string[]; options: { media?: string[] } };

export function IsolationSchematic({ asked }: { asked: Asked }) {
  const query = useQuery(LINKS, asked);
  const [isolation, of, [medium] = []] = [query.data?.isolation, idsText(asked.of), asked.options.media];
  const drawn = useMemo(() => {
    const stepsTo = (action: string) =>
      isolation?.steps.filter((step) => step.action === action).map(({ element }) => element);
    const groups = [
      ["affected", isolation?.affected?.nodes],
      ["enclosed", isolation?.enclosed.nodes],
      ["shut", stepsTo("SHUT")],
      ["switchOff", stepsTo("SWITCH_OFF")],
    ] as const;
    const roles = new Map<string, Role>(
      groups.flatMap(([role, elements]) => elements?.map((element) => [element.id, role] as const) ?? []),
    );
    const links = groups.flatMap(([, elements]) => elements?.flatMap((element) => element.links) ?? []);
    for (const id of idsIn(of)) roles.set(id, "focus");
    return {
      roles,
      links: links.filter((link) => !medium || (link.medium ?? medium) === medium),
    };
  }, [isolation, of, medium]);
  return (
    <Loaded query={query}>
      {() =>
        drawn.links.length ? (
          <Schematic {...drawn} label="Schematic of the isolation" />
        ) : (
          <Empty>It is not known to be connected to anything.</Empty>
        )
      }
    </Loaded>
  );
}
