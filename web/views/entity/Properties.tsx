import type { ResultOf } from "gql.tada";
import { graphql } from "../../api/graphql";
import { useQuery } from "../../api/useQuery";
import { Editable } from "../../edit/Editable";
import { EDIT, propertyPath } from "../../edit/edits";
import { FileText } from "../../parts/links";
import { Empty, QueryPanel } from "../../parts/Panel";
import { Table } from "../../parts/Table";

const PROPERTIES = graphql(
  `query Properties($id: ID!) {
  entity(id: $id) { propertySets { name qualifier properties { set name kind dataType value text origin unit { symbol } edit { ...Edit } } } }
}`,
  [EDIT],
);
type Property = NonNullable<ResultOf<typeof PROPERTIES>["entity"]>["propertySets"][number]["properties"][number];

const ORIGINS = { OWN: "Own", DECLARER: "Type's part", TYPE: "Type" };

function kindOf({ value, unit, dataType }: Property) {
  if (typeof value === "number" || (value === null && unit)) return "number";
  if (typeof value === "boolean" || (value === null && /^Ifc(Boolean|Logical)$/.test(dataType ?? ""))) return "boolean";
  return dataType === "IfcDate" && /^(\d{4}-\d\d-\d\d)?$/.test(String(value ?? "")) ? "date" : "text";
}

function Value({ id, property, isRepeated }: { id: string; property: Property; isRepeated: boolean }) {
  const { name, kind, text, unit, edit } = property;
  const value = Array.isArray(property.value) && property.value.length === 1 ? property.value[0] : property.value;
  const isSimple = ["SINGLE", "QUANTITY", "ENUMERATED"].includes(kind) && (value === null || typeof value !== "object");
  // A path names only the first of a repeated set.
  if (!isSimple || isRepeated) return <FileText text={text} />;
  return (
    <Editable
      id={id}
      path={propertyPath(property)}
      label={name}
      kind={kindOf(property)}
      value={value}
      unit={unit?.symbol}
      edit={edit}
    >
      <FileText text={text} />
    </Editable>
  );
}

export const Properties = ({ id }: { id: string }) => (
  <QueryPanel title="Properties" className="properties" query={useQuery(PROPERTIES, { id })}>
    {({ entity }) =>
      !entity?.propertySets.length ? (
        <Empty>The file gives it no properties.</Empty>
      ) : (
        entity.propertySets.map(({ name: set, qualifier, properties }) => {
          const title = [set || "Unnamed set", qualifier].filter(Boolean).join(", ");
          return (
            <Table
              key={title}
              label={title}
              rows={properties}
              columns={[
                { title, cell: ({ name }) => name },
                {
                  title: "Value",
                  cell: (property) => (
                    <Value key={property.name} id={id} property={property} isRepeated={Boolean(qualifier)} />
                  ),
                },
                { title: "From", cell: ({ origin }) => <span className={`badge ${origin}`}>{ORIGINS[origin]}</span> },
              ]}
            />
          );
        })
      )
    }
  </QueryPanel>
);
