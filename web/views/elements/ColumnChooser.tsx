import { useAddress } from "../../address";
import { PropertyPicker } from "../../parts/Picker";
import { type ColumnChoice, choicesIn, STANDARD_COLUMNS } from "./listColumns";

/** The address has them, so that a list can be shared; the browser remembers them for the next visit. */
export function useColumnChoices(
  project: string,
): [choices: ColumnChoice[] | undefined, choose: (choices: ColumnChoice[]) => void] {
  const { address, go } = useAddress();
  const key = `plenum-columns ${project}`;
  function choose(choices: ColumnChoice[]) {
    localStorage.setItem(key, JSON.stringify(choices));
    go({ columns: JSON.stringify(choices), after: address.after });
  }
  return [choicesIn(address.columns ?? localStorage.getItem(key)), choose];
}

interface Props {
  project: string;
  choices: ColumnChoice[];
  choose(choices: ColumnChoice[]): void;
}

export function ColumnChooser({ project, choices, choose }: Props) {
  const without = (choice: ColumnChoice) => choices.filter((each) => JSON.stringify(each) !== JSON.stringify(choice));
  const offered = [...Object.keys(STANDARD_COLUMNS), ...choices.filter((choice) => typeof choice !== "string")];
  return (
    <div className="chooser">
      <fieldset>
        <legend>Columns to show</legend>
        {offered.map((choice) => (
          <label key={JSON.stringify(choice)} className="check">
            <input
              type="checkbox"
              checked={choices.includes(choice)}
              onChange={({ target }) => choose(target.checked ? [...choices, choice] : without(choice))}
            />
            {typeof choice === "string" ? STANDARD_COLUMNS[choice]?.title : choice.name}
          </label>
        ))}
      </fieldset>
      <PropertyPicker
        label="Add a property"
        project={project}
        onPick={(property) => choose([...without(property), property])}
      />
    </div>
  );
}
