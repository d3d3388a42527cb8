/** How a box is drawn; each role has its own outline and caption, so colour is never the only sign. */
export type Role = "focus" | "plain" | "port" | "junction" | "close" | "enclosed" | "affected";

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
  /** `uncertain`: the way of the flow is not known. `part`: no flow at all. */
  kind: "flow" | "uncertain" | "part";
  label?: string;
}

export interface Drawing {
  boxes: Box[];
  lines: Line[];
}
