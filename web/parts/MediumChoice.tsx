import { useAddress } from "../address";
import { graphql } from "../api/graphql";
import { useQuery } from "../api/useQuery";
import { codeLabel } from "../words";
import { Choices } from "./Choices";

const MEDIA = graphql("query Media($id: ID!) { element(id: $id) { links { medium } } }");

/** The media that flow through an element. */
export function MediumChoice({ id }: { id: string }) {
  const { address, hrefWith } = useAddress();
  const media = [...new Set(useQuery(MEDIA, { id }).data?.element?.links.flatMap(({ medium }) => medium ?? []))].sort();
  const labelOf = (medium: string) =>
    /^[A-Z]+$/.test(medium) ? codeLabel(medium.replace(/\B(COLD|HOT|WATER|CONDITIONING)/g, " $1")) : medium;
  const choices = [undefined, ...media].map((medium) => ({
    label: medium ? labelOf(medium) : "All media",
    href: hrefWith({ medium }),
    current: medium === address.medium,
  }));
  return media.length > 0 && <Choices label="Medium" look="segments" choices={choices} />;
}
