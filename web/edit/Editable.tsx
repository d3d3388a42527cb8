import { type FormEvent, type ReactNode, useEffect, useId, useRef, useState } from "react";
import { Button } from "react-aria-components";
import { projectOf } from "../address";
import { useMayWrite } from "../api/change";
import { focusIfLost } from "../parts/focusIfLost";
import { FileText } from "../parts/links";
import { Problem } from "../parts/Panel";
import { EntityPicker } from "../parts/Picker";
import { codeLabel, instant, valueText } from "../words";
import { Conflict } from "./Conflict";
import { type Edit, saveEdit } from "./edits";
import { useAction } from "./useAction";

export interface EditableValue {
  id: string;
  path: string;
  label: string;
  value: unknown;
  /** A list is the choices. */
  kind?: "text" | "number" | "date" | "boolean" | "room" | readonly string[];
  unit?: string;
  /** The one in force. */
  edit?: Edit | null;
}

function wordFor(written: string, kind: EditableValue["kind"]): string {
  if (kind === "boolean") return { true: "Yes", false: "No" }[written] ?? written;
  return typeof kind === "object" ? codeLabel(written) : written;
}

function typedValue(typed: string, kind: EditableValue["kind"]): unknown {
  if (!typed.trim()) return null;
  return kind === "number" ? Number(typed) : kind === "boolean" ? typed === "true" : typed.trim();
}

function ValueField({ label, value, kind = "text", unit }: EditableValue) {
  const id = useId();
  const written = value == null ? "" : String(value);
  const common = { id, name: "value", defaultValue: written, autoFocus: true };
  const choices = typeof kind === "object" ? kind : kind === "boolean" && ["true", "false"];
  return (
    <div className="field">
      <label htmlFor={id}>{unit ? `${label} (${unit})` : label}</label>
      {choices ? (
        <select {...common}>
          {[...new Set(["", written, ...choices])].map((choice) => (
            <option key={choice} value={choice}>
              {wordFor(choice, kind) || "None"}
            </option>
          ))}
        </select>
      ) : (
        <input
          {...common}
          type={String(kind)}
          step="any"
          autoComplete="off"
          onFocus={({ target }) => target.select()}
        />
      )}
    </div>
  );
}

function EditForm({ close, ...editable }: EditableValue & { close(): void }) {
  const { id, path, label, value, kind, edit } = editable;
  const { isBusy, problem, code, run } = useAction();
  const note = useRef<HTMLInputElement>(null);
  // What the person saw when they began. Once they have been told of a newer value, they may overwrite that.
  const [seen] = useState(value);
  async function save(change: { value?: unknown; reset?: boolean }) {
    const expected = kind === "room" ? undefined : code === "STALE" ? value : seen;
    const work = () => saveEdit({ id, path, ...change, ...(!change.reset && { expected }) }, note.current?.value);
    if (await run(work, change.reset ? "The file's value shows again." : `${label} is saved.`)) close();
  }
  function submit(event: FormEvent<HTMLFormElement>) {
    event.preventDefault();
    if (kind !== "room") void save({ value: typedValue(String(new FormData(event.currentTarget).get("value")), kind) });
  }
  const rooms = { project: projectOf(id), classes: ["IfcSpace"], distinct: true };
  return (
    <form className="editing" onSubmit={submit} onKeyDownCapture={({ key }) => key === "Escape" && close()}>
      {kind === "room" ? (
        <EntityPicker label={label} filter={rooms} onPick={(room) => save({ value: room })} />
      ) : (
        <ValueField {...editable} />
      )}
      <label className="field">
        <span>Why (optional)</span>
        <input ref={note} autoComplete="off" />
      </label>
      {edit && kind !== "room" && <small>The file says {valueText(edit.fileValue)}.</small>}
      <Problem text={problem} />
      <div className="buttons">
        {kind !== "room" && (
          <Button type="submit" className="button primary small" data-busy={isBusy || undefined}>
            Save
          </Button>
        )}
        <Button className="button small" onPress={close}>
          Cancel
        </Button>
        {edit && (
          <Button className="button small" onPress={() => save({ reset: true })}>
            Back to the file's
          </Button>
        )}
      </div>
    </form>
  );
}

/** A value that can be changed where it stands. `children` is how it shows, if not as its text. */
export function Editable({ children, ...editable }: EditableValue & { children?: ReactNode }) {
  const { id, label, value, kind, edit } = editable;
  const [state, setState] = useState<"shown" | "editing" | "closed">("shown");
  const pencil = useRef<HTMLButtonElement>(null);
  // An earlier revision is history.
  const mayEdit = useMayWrite() && !id.includes("@");
  useEffect(() => {
    if (state === "closed") focusIfLost(pencil.current);
  }, [state]);
  if (state === "editing") return <EditForm {...editable} close={() => setState("closed")} />;
  return (
    <>
      <span className="editable">
        <span>{children ?? <FileText text={value == null ? null : wordFor(String(value), kind)} />}</span>
        {edit && (
          <span className="badge OWN" title={[instant(edit.at), edit.by, edit.note].filter(Boolean).join(" · ")}>
            Edited
          </span>
        )}
        {mayEdit && (
          <button
            ref={pencil}
            type="button"
            className="pencil"
            aria-label={`Edit ${label}`}
            onClick={() => setState("editing")}
          />
        )}
      </span>
      {edit?.state === "CONFLICT" && <Conflict edit={edit} />}
    </>
  );
}
