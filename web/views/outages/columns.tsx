import { EntityLink } from "../../parts/links";
import type { Column } from "../../parts/Table";
import { classLabel, offWords } from "../../words";
import type { Placed } from "./outage";

export const OffBadge = ({ element }: { element: { off: boolean; ifcClass: string } }) =>
  element.off && <span className="badge warning">{offWords(element.ifcClass).off}</span>;

/** What an element is, and where. */
export const placedColumns = <Row,>(elementOf: (row: Row) => Placed): Column<Row>[] => [
  {
    title: "Element",
    className: "wraps",
    cell(row) {
      const element = elementOf(row);
      return (
        <>
          <EntityLink entity={element} /> <OffBadge element={element} />
          <small>{[classLabel(element.ifcClass), element.tag].filter(Boolean).join(" · ")}</small>
        </>
      );
    },
  },
  {
    title: "Where",
    cell(row) {
      const { space, container, storey } = elementOf(row);
      return (
        <>
          <EntityLink entity={space ?? container} />
          {space && <small>{storey?.name}</small>}
        </>
      );
    },
  },
];
