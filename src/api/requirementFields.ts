import type { SpecificationFailure, SpecificationResult } from "../building/index.js";
import { fixedList, type PageArgs } from "../search/index.js";
import type { Fields } from "./context.js";
import { modelNamed } from "./modelFields.js";

const specificationResult: Fields<SpecificationResult> = {
  cardinality: ({ cardinality }) => cardinality.toUpperCase(),
  failures: ({ listName, failures }, args: PageArgs) =>
    fixedList(
      () => listName,
      args,
      failures,
      (page) => page,
    ),
};

const specificationFailure: Fields<SpecificationFailure> = {
  model: ({ modelId }, _, { reader }) => modelNamed(reader, modelId),
  entity: ({ entityId }, _, { reader }) => entityId && reader.entityById(entityId),
};

export const requirementFields = {
  SpecificationResult: specificationResult,
  SpecificationFailure: specificationFailure,
};
