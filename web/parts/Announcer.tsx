import { useEffect, useState } from "react";

const SHOWN_MS = 4000;
let show: (text: string) => void = () => {};

/** Says for a moment what was just done. */
export const announce = (text: string): void => show(text);

export function Announcer() {
  const [said, setSaid] = useState({ text: "" });
  useEffect(() => {
    show = (text) => setSaid({ text });
    const timer = said.text ? setTimeout(show, SHOWN_MS, "") : undefined;
    return () => clearTimeout(timer);
  }, [said]);
  return (
    <div className="announcer" role="status">
      {said.text}
    </div>
  );
}
