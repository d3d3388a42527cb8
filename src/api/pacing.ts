// graphql-js runs a query to its end without a pause. These wrappers make each field give way and pay for itself.

import type {
  FieldNode,
  GraphQLField,
  GraphQLFieldResolver,
  GraphQLResolveInfo,
  GraphQLSchema,
  SelectionSetNode,
} from "graphql";
import { defaultFieldResolver, getNamedType, isLeafType, isObjectType, Kind } from "graphql";
import { type Budget, once, whenReady } from "../base/index.js";
import { type Context, contextAt } from "./context.js";

/** Introspection's types are shared with every schema in the process, so a resolver may be run with no context of ours. */
type Resolver = GraphQLFieldResolver<unknown, Partial<Context> | undefined>;

const FIELDS_PER_TURN = 2000;
const PUNCTUATION_BYTES = 4;

function bytesOfValue(value: unknown): number {
  if (typeof value === "string") return value.length + 2;
  if (typeof value !== "object" || value === null) return 8;
  return Object.values(value).reduce((sum: number, item) => sum + bytesOfValue(item) + 1, 2);
}

/** A request that has failed is answered at once. Its other fields are never finished, which spares an error for each. */
const abandoned = () => new Promise<never>(() => {});

function charged(budget: Budget, value: unknown, { path }: GraphQLResolveInfo): unknown {
  budget.chargeAnswer(String(path.key).length + PUNCTUATION_BYTES + bytesOfValue(value));
  return value;
}

const chargingLeaf =
  (resolve: Resolver): Resolver =>
  (source, args, context, info) => {
    const budget = context?.reader?.budget;
    if (budget?.failure) return abandoned();
    const value = resolve(source, args, contextAt(context, info), info);
    if (!budget) return value;
    return value instanceof Promise
      ? value.then((found) => charged(budget, found, info))
      : charged(budget, value, info);
  };

const widths = new WeakMap<SelectionSetNode, number>();

/** How many fields are asked of each item. */
function widthOf(set: SelectionSetNode | undefined, fragments: GraphQLResolveInfo["fragments"]): number {
  if (!set) return 0;
  let width = widths.get(set);
  if (width !== undefined) return width;
  width = 0;
  for (const node of set.selections) {
    if (node.kind === Kind.FIELD) width++;
    else
      width += widthOf(
        (node.kind === Kind.INLINE_FRAGMENT ? node : fragments[node.name.value])?.selectionSet,
        fragments,
      );
  }
  widths.set(set, width);
  return width;
}

/** A long list's items are handed over a group at a time. */
function inTurns(budget: Budget, value: unknown, { fieldNodes, fragments }: GraphQLResolveInfo): unknown {
  if (!Array.isArray(value) || value.length < 2) return value;
  const width = fieldNodes.reduce((sum, node: FieldNode) => sum + widthOf(node.selectionSet, fragments), 0);
  const perTurn = Math.ceil(FIELDS_PER_TURN / width);
  if (value.length <= perTurn) return value;
  const turnOfGroup = once((_group: number) => budget.turn().catch(abandoned));
  return value.map((item, index) =>
    whenReady(item, (found) => turnOfGroup(Math.floor(index / perTurn)).then(() => found)),
  );
}

function afterPause(budget: Budget, work: () => unknown): unknown {
  if (budget.failure) return abandoned();
  const pause = budget.pauseIfDue();
  return pause ? pause.then(work, abandoned) : work();
}

const pacingBranch =
  (resolve: Resolver): Resolver =>
  (source, args, context, info) => {
    const budget = context?.reader?.budget;
    if (!budget) return resolve(source, args, context, info);
    return afterPause(budget, () => {
      budget.chargeAnswer(String(info.path.key).length + PUNCTUATION_BYTES);
      const value = resolve(source, args, contextAt(context, info), info);
      if (!(value instanceof Promise)) return inTurns(budget, value, info);
      return value.then((found) => afterPause(budget, () => inTurns(budget, found, info)));
    });
  };

const paced = new WeakSet<GraphQLField<unknown, Context>>();

export function paceFields(schema: GraphQLSchema): void {
  const fields = Object.values(schema.getTypeMap()).flatMap((type) =>
    isObjectType(type) ? Object.values(type.getFields()) : [],
  );
  for (const field of fields.filter((each) => !paced.has(each))) {
    const wrap = isLeafType(getNamedType(field.type)) ? chargingLeaf : pacingBranch;
    field.resolve = wrap(field.resolve ?? defaultFieldResolver);
    paced.add(field);
  }
}
