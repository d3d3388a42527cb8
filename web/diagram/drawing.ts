/** How a box is drawn; each role has its own outline and caption, so colour is never the only sign. */
export type Role = "focus" | "plain" | "port" | "junction" | "shut" | "switchOff" | "enclosed" | "affected";

export interface Box {
  id: string;
  title: string;
  detail?: string;
  href?: string;
  role: Role;
}

export interface Line {
  from: string;
  to: string;
  /** `uncertain`: the link is inferred, or the way of its flow is not stated. `part`: no flow at all. */
  kind: "flow" | "uncertain" | "part";
  label?: string;
}

export interface Drawing {
  boxes: Box[];
  lines: Line[];
}
