import { type FormEvent, useState } from "react";
import { Button } from "react-aria-components";
import { AS_OF, useAddress } from "../address";
import { exactInstant } from "../words";

/** As a `datetime-local` input holds it. */
const localText = (time: Date) =>
  new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);

/** Puts the whole explorer at an earlier date. */
export function PastChoice() {
  const { hrefWith } = useAddress();
  const [isOpen, setOpen] = useState(false);
  function show(event: FormEvent<HTMLFormElement>) {
    event.preventDefault();
    location.assign(hrefWith({ asOf: new Date(String(new FormData(event.currentTarget).get("asOf"))).toISOString() }));
  }
  if (!isOpen)
    return (
      <Button className="button" onPress={() => setOpen(true)}>
        {AS_OF ? "Another date" : "See the past"}
      </Button>
    );
  const now = localText(new Date());
  return (
    <form className="past-choice" onSubmit={show} onKeyDown={({ key }) => key === "Escape" && setOpen(false)}>
      <input
        ref={(input) => input?.focus()}
        type="datetime-local"
        name="asOf"
        aria-label="Show the building as it was at"
        required
        max={now}
        defaultValue={AS_OF && Date.parse(AS_OF) ? localText(new Date(AS_OF)) : now}
      />
      <button type="submit" className="primary">
        Show
      </button>
    </form>
  );
}

export function PastBanner() {
  const { hrefWith } = useAddress();
  return (
    AS_OF && (
      <section className="past" aria-label="The past">
        <strong>This is the past: {Date.parse(AS_OF) ? exactInstant(AS_OF) : AS_OF}.</strong> Nothing here can be
        changed. <a href={hrefWith({ asOf: null })}>Back to today</a>
      </section>
    )
  );
}
