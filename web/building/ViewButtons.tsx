import { Button } from "react-aria-components";
import { ZOOMINGS, type Zoomable } from "./viewKeys";

export const ViewButtons = ({ view }: { view: Zoomable | undefined }) => (
  <div className="view-buttons">
    {ZOOMINGS.map(({ sign, label, act }) => (
      <Button key={label} className="button" aria-label={label} onPress={() => view && act(view)}>
        {sign}
      </Button>
    ))}
  </div>
);
