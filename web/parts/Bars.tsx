import { Link } from "wouter";
import { count } from "../words";

export interface Bar {
  label: string;
  value: number;
  href: string;
  muted?: boolean;
}

/** A bar chart made of links, so that it works by keyboard and reads aloud as a list. */
export function Bars({ bars }: { bars: Bar[] }) {
  const most = Math.max(...bars.map(({ value }) => value));
  return (
    <ol className="bars">
      {bars.map(({ label, value, href, muted }) => (
        <li key={href}>
          <Link href={href} className={muted ? "muted" : undefined} title={label}>
            <span className="label">{label}</span>
            <span className="track">
              <i style={{ width: `${(100 * value) / most}%` }} />
            </span>
            <span className="number">{count(value)}</span>
          </Link>
        </li>
      ))}
    </ol>
  );
}
