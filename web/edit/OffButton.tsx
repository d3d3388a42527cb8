import type { Named } from "../parts/links";
import { nameOf, offWords } from "../words";
import { ActionButton } from "./ActionButton";
import { saveEdit } from "./edits";

/** Records that an element is off, or on again. It works nothing on site. */
export function OffButton({ element }: { element: Named & { off: boolean } }) {
  const { id, off, ifcClass } = element;
  const state = offWords(ifcClass)[off ? "on" : "off"].toLowerCase();
  return (
    !id.includes("@") && (
      <ActionButton
        about={`(${nameOf(element)})`}
        done={`${nameOf(element)} is marked as ${state}.`}
        work={() => saveEdit({ id, path: "off", value: !off, expected: off })}
      >
        {`Mark as ${state}`}
      </ActionButton>
    )
  );
}
