import { InMemoryCache } from "@apollo/client";

export const cache = new InMemoryCache({
  possibleTypes: {
    IfcEntity: ["Element", "ElementType", "Group", "Location", "OtherEntity", "PerformanceHistory", "Port", "System"],
  },
  typePolicies: {
    AssetRecord: { merge: true },
    Model: {
      fields: {
        current: {
          merge: (old, next, { mergeObjects }) => (old?.number === next.number ? mergeObjects(old, next) : next),
        },
      },
    },
    Query: {
      fields: {
        elements: {
          keyArgs: ["filter", "orderBy"],
          merge: (old, next, { args }) =>
            args?.after && old ? { ...next, nodes: [...old.nodes, ...next.nodes] } : { ...old, ...next },
        },
      },
    },
  },
});
