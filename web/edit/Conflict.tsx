import { valueText } from "../words";
import { ActionButton } from "./ActionButton";
import { type Edit, saveEdit } from "./edits";

export function Conflict({ edit: { entityId: id, path, value, unit, fileValue } }: { edit: Edit }) {
  const keep = () => saveEdit({ id, path, value, unit: typeof value === "number" ? unit?.symbol : undefined });
  return (
    <div className="conflict warning">
      <span>The new file says {valueText(fileValue)}.</span>
      <ActionButton about={`for ${path}`} done="The edit stays." work={keep}>
        Keep the edit
      </ActionButton>
      <ActionButton
        about={`for ${path}`}
        done="The file's value shows again."
        work={() => saveEdit({ id, path, reset: true })}
      >
        Take the file's
      </ActionButton>
    </div>
  );
}
