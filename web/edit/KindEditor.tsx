import { graphql } from "../api/graphql";
import { useQuery } from "../api/useQuery";
import { Missing } from "../parts/links";
import { codeLabel } from "../words";
import { Editable } from "./Editable";
import type { Edit } from "./edits";

const KINDS = graphql("query Kinds($ifcClass: String!) { ifcClass(name: $ifcClass) { predefinedTypes } }");

interface Props {
  label: string;
  entity: { id: string; ifcClass: string; predefinedType: string | null; edits: readonly Edit[] };
}

/** Offers the standard's kinds of that class. */
export function KindEditor({ label, entity: { id, ifcClass, predefinedType, edits } }: Props) {
  const kinds = useQuery(KINDS, { ifcClass }).data?.ifcClass?.predefinedTypes ?? [];
  const shown = predefinedType ? (
    /[a-z]/.test(predefinedType) ? (
      predefinedType
    ) : (
      codeLabel(predefinedType)
    )
  ) : (
    <Missing />
  );
  if (!kinds.length) return shown;
  const edit = edits.find(({ path }) => path === "predefined_type");
  return (
    <Editable
      id={id}
      path="predefined_type"
      label={label}
      value={predefinedType}
      edit={edit}
      kind={kinds.filter((kind) => !kind.endsWith("DEFINED"))}
    >
      {shown}
    </Editable>
  );
}
