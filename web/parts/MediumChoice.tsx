import { useAddress } from "../address";
import { graphql } from "../api/graphql";
import { useQuery } from "../api/useQuery";
import { mediumLabel } from "../words";
import { Choices } from "./Choices";

const MEDIA = graphql("query Media($id: ID!) { element(id: $id) { links { medium } } }");

/** The media that flow through an element. */
export function MediumChoice({ id }: { id: string }) {
  const { address, hrefWith } = useAddress();
  const media = [...new Set(useQuery(MEDIA, { id }).data?.element?.links.flatMap(({ medium }) => medium ?? []))].sort();
  const choices = [undefined, ...media].map((medium) => ({
    label: medium ? mediumLabel(medium) : "All media",
    href: hrefWith({ medium }),
    current: medium === address.medium,
  }));
  return media.length > 0 && <Choices label="Medium" look="segments" choices={choices} />;
}
