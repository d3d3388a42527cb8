import { useAddress } from "../address";
import { Commits, OneCommit } from "../edit/Commits";
import { Choices } from "../parts/Choices";

export function History({ project }: { project: string }) {
  const { address, hrefWith } = useAddress();
  const withInference = Boolean(address.inference);
  const choice = (label: string, inference: string | null) => ({
    label,
    href: hrefWith({ inference, commit: null, afterCommit: null }),
    current: !address.commit && withInference === Boolean(inference),
  });
  return (
    <>
      <h1>History</h1>
      <Choices
        label="What to list"
        look="tabs"
        choices={[choice("What people did", null), choice("With what Plenum worked out", "1")]}
      />
      {address.commit ? (
        <OneCommit id={address.commit} project={project} />
      ) : (
        <Commits title="Newest first" project={project} withInference={withInference} />
      )}
    </>
  );
}
