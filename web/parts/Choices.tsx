import { Link } from "wouter";

export interface Choice {
  label: string;
  href: string;
  current: boolean;
}

/** Links of which one is the current view. */
export function Choices({
  label,
  choices,
  look,
}: {
  label: string;
  choices: Choice[];
  look: "tabs" | "segments" | "list";
}) {
  return (
    <nav className={look} aria-label={label}>
      {choices.map((choice) => (
        <Link key={choice.href} href={choice.href} aria-current={choice.current ? "page" : undefined}>
          {choice.label}
        </Link>
      ))}
    </nav>
  );
}
