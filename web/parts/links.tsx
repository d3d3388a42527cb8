import { Link } from "wouter";
import { entityHref } from "../address";
import { type Nameable, nameOf } from "../words";

export interface Named extends Nameable {
  id: string;
}

export const Missing = () => <span className="missing">–</span>;

export const EntityLink = ({ entity, children }: { entity: Named | null | undefined; children?: string }) =>
  entity ? <Link href={entityHref(entity.id)}>{children ?? nameOf(entity)}</Link> : <Missing />;

export const EntityLinks = ({ entities }: { entities: readonly Named[] }) =>
  entities.length ? (
    <ul className="inline">
      {entities.map((entity) => (
        <li key={entity.id}>
          <EntityLink entity={entity} />
        </li>
      ))}
    </ul>
  ) : (
    <Missing />
  );

/** Text from a file is text; only an http or https address becomes a link. */
export const FileText = ({ text }: { text: string | null }) =>
  !text ? (
    <Missing />
  ) : /^https?:\/\/\S+$/i.test(text) && URL.canParse(text) ? (
    <a href={text} target="_blank" rel="noopener noreferrer">
      {text}
    </a>
  ) : (
    text
  );
