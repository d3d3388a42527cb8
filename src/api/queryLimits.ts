import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLNamedType,
  type GraphQLSchema,
  getNamedType,
  getNullableType,
  isInterfaceType,
  isListType,
  isObjectType,
  Kind,
  type OperationDefinitionNode,
  parse,
  type SelectionSetNode,
  valueFromASTUntyped,
  visit,
} from "graphql";
import { InputError, type Limits } from "../base/index.js";

const MAX_VALUE_DEPTH = 100;

const fragmentsOf = (document: DocumentNode) =>
  new Map(
    document.definitions.flatMap((node) =>
      node.kind === Kind.FRAGMENT_DEFINITION ? [[node.name.value, node] as const] : [],
    ),
  );

/** Goes before validation, whose time grows with the square of the fields. A syntax error is left for the server to report. */
export function checkQuerySize(query: string, limits: Limits): void {
  let document: DocumentNode;
  try {
    document = parse(query, { maxTokens: limits.queryTokens, noLocation: true });
  } catch (error) {
    if (error instanceof RangeError)
      throw new InputError(`The query nests more than ${limits.queryDepth} deep (PLENUM_MAX_QUERY_DEPTH).`);
    if (!/more tha[nt] \d+ tokens/.test((error as Error).message)) return;
    throw new InputError(
      `The query has more than ${limits.queryTokens} tokens (PLENUM_MAX_QUERY_TOKENS). Pass long lists as variables.`,
    );
  }
  let [fields, depth] = [0, 0];
  const count = () => {
    if (++fields > limits.queryFields)
      throw new InputError(
        `The query has more than ${limits.queryFields} fields and fragments (PLENUM_MAX_QUERY_FIELDS).`,
      );
  };
  const nested = { enter: () => checkValueDepth(++depth), leave: () => void depth-- };
  visit(document, {
    Field: count,
    FragmentSpread: count,
    InlineFragment: count,
    ObjectValue: nested,
    ListValue: nested,
  });
}

function checkValueDepth(depth: number): void {
  if (depth > MAX_VALUE_DEPTH) throw new InputError(`An argument or variable nests more than ${MAX_VALUE_DEPTH} deep.`);
}

export function checkVariables(value: unknown, depth = 0): void {
  if (typeof value !== "object" || value === null) return;
  checkValueDepth(depth);
  if (Array.isArray(value)) for (const item of value) checkVariables(item, depth + 1);
  else for (const name in value) checkVariables((value as Record<string, unknown>)[name], depth + 1);
}

/** What a list with no pages is taken to hold; the answer's true size is limited as it is made. */
const PLAIN_LIST = 3;
const SCALAR_COST = 0.1;
/** Fields that work through a whole network or model, however little they return. */
const HEAVY = /(^|[a-z])(trace|isolation|traverse|flowPath|summary|propertyUsage)$/i;
const HEAVY_COST = 100;

interface Measure {
  cost: number;
  depth: number;
}

/** Page sizes multiplied through the nesting: about how many objects the answer could hold. */
export function checkQueryCost(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
  given: Record<string, unknown>,
  limits: Limits,
): void {
  const fragments = fragmentsOf(document);
  const defaults = operation.variableDefinitions?.map(({ variable, defaultValue }) => [
    variable.name.value,
    defaultValue && valueFromASTUntyped(defaultValue),
  ]);
  const variables = { ...Object.fromEntries(defaults ?? []), ...given };
  const measured = new Map<string, Measure>();
  const argument = (node: FieldNode, name: string) => {
    const value = node.arguments?.find((found) => found.name.value === name)?.value;
    return value && valueFromASTUntyped(value, variables);
  };

  function ofField(node: FieldNode, parent: GraphQLNamedType | undefined, page: number): Measure {
    const field = isObjectType(parent) || isInterfaceType(parent) ? parent.getFields()[node.name.value] : undefined;
    if (!field || !node.selectionSet) return { cost: SCALAR_COST, depth: 1 };
    const first = field.args.find(({ name }) => name === "first");
    const size = Math.min(Math.max(Number(argument(node, "first") ?? first?.defaultValue) || 0, 0), 10_000);
    const inner = ofSelections(node.selectionSet, getNamedType(field.type), first ? size : 0);
    let times = !isListType(getNullableType(field.type))
      ? 1
      : ["nodes", "edges", "rows"].includes(field.name)
        ? page
        : PLAIN_LIST;
    if (field.name === "_entities") times = checkReferences(argument(node, "representations"), schema, limits);
    return { cost: times * (1 + inner.cost) + (HEAVY.test(field.name) ? HEAVY_COST : 0), depth: 1 + inner.depth };
  }

  function ofSelections({ selections }: SelectionSetNode, parent: GraphQLNamedType | undefined, page: number): Measure {
    const total = { cost: 0, depth: 0 };
    for (const node of selections) {
      const { cost, depth } =
        node.kind === Kind.FIELD
          ? ofField(node, parent, page)
          : node.kind === Kind.FRAGMENT_SPREAD
            ? ofFragment(fragments.get(node.name.value) as FragmentDefinitionNode, page)
            : ofSelections(
                node.selectionSet,
                node.typeCondition ? schema.getType(node.typeCondition.name.value) : parent,
                page,
              );
      total.cost += cost;
      total.depth = Math.max(total.depth, depth);
    }
    return total;
  }

  function ofFragment({ name, selectionSet, typeCondition }: FragmentDefinitionNode, page: number): Measure {
    const key = `${name.value} ${page}`;
    const measure = measured.get(key) ?? ofSelections(selectionSet, schema.getType(typeCondition.name.value), page);
    measured.set(key, measure);
    return measure;
  }

  const { cost, depth } = ofSelections(operation.selectionSet, schema.getRootType(operation.operation) ?? undefined, 0);
  if (depth > limits.queryDepth)
    throw new InputError(
      `The query nests ${depth} deep, and the most is ${limits.queryDepth} (PLENUM_MAX_QUERY_DEPTH).`,
    );
  if (!(cost <= limits.queryCost)) {
    throw new InputError(
      `The query could return about ${Math.round(cost)} objects, and the most is ${limits.queryCost} (PLENUM_MAX_QUERY_COST). Give nested lists a smaller \`first\`.`,
    );
  }
}

function checkReferences(given: unknown, schema: GraphQLSchema, limits: Limits): number {
  const representations: unknown[] = [given ?? []].flat();
  if (representations.length > limits.references)
    throw new InputError(
      `A request may hold ${limits.references} references (PLENUM_MAX_REFERENCES); got ${representations.length}.`,
    );
  representations.forEach((representation, index) => {
    const { __typename } = (representation ?? {}) as { __typename?: unknown };
    const type = typeof __typename === "string" ? schema.getType(__typename) : undefined;
    if (!type?.astNode?.directives?.some(({ name }) => name.value === "key")) {
      throw new InputError(
        `Representation ${index} needs the \`__typename\` of a type that has a key, such as Element.`,
      );
    }
  });
  return representations.length;
}
