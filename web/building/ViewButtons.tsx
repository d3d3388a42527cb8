import { Button } from "react-aria-components";

export const ViewButtons = ({ buttons }: { buttons: [sign: string, label: string, press: () => void][] }) => (
  <div className="view-buttons">
    {buttons.map(([sign, label, press]) => (
      <Button key={label} className="button" aria-label={label} onPress={press}>
        {sign}
      </Button>
    ))}
  </div>
);
