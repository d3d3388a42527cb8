import type { ReactNode } from "react";
import { Missing } from "./links";

export const Facts = ({ facts }: { facts: Record<string, ReactNode> }) => (
  <dl className="facts">
    {Object.entries(facts).map(([term, value]) => (
      <div key={term}>
        <dt>{term}</dt>
        <dd>{value ?? <Missing />}</dd>
      </div>
    ))}
  </dl>
);
