import { GraphQLError, Kind, parse } from 'graphql';
import type { DocumentNode, FieldNode, SelectionSetNode, Source } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { KuutioError } from '../../../model/errors.js';
import { groupBy } from '../../../model/maps.js';
import { overLimit, type Limits } from '../../../request/limits.js';
import type { GraphQLContext } from '../../../resolvers/builder.js';

/** Nothing counts the objects of an introspection's answer, so its aliases count for many. */
const INTROSPECTION_ALIAS = 100;
/** Validation compares each two fields that share a name. This many characters for each token. */
const COMPARED_PER_TOKEN = 20;

/** Refuses a query that is too large, before the validation whose time grows with its square. */
export function useQueryLimits(): Plugin<GraphQLContext> {
  return {
    onParse({ context, setParseFn }) {
      setParseFn((source: string | Source) => {
        try {
          return parseWithin(source, context.requestContext.limits);
        } catch (error) {
          if (!(error instanceof KuutioError)) throw error;
          const extensions = { ...error.extensions, http: { spec: true, status: 400 } };
          throw new GraphQLError(error.message, { extensions });
        }
      });
    },
  };
}

function parseWithin(source: string | Source, limits: Limits): DocumentNode {
  try {
    const document = parse(source, { maxTokens: limits.maxTokens });
    checkShape(document, limits);
    return document;
  } catch (error) {
    if (error instanceof RangeError) throw tooDeep(limits);
    const isLong = error instanceof GraphQLError && error.message.endsWith('Parsing aborted.');
    throw isLong ? tooLong(limits) : error;
  }
}

function tooDeep({ maxDepth }: Limits): KuutioError {
  const way = 'Select a deep `level` in one step, or list `nodes` with their `parent`.';
  return overLimit('A query may nest', maxDepth, 'levels', way);
}

function tooLong({ maxTokens }: Limits): KuutioError {
  const way = 'Send long lists as variables, repeat fields and fragments less, or split the query.';
  return overLimit('A query may have', maxTokens, 'tokens, with its fragments written out', way);
}

/** Walks the fields as they would be executed: with fragments written out, and merged by name. */
function checkShape(document: DocumentNode, limits: Limits): void {
  const { definitions } = document;
  const fragments = new Map(
    definitions.flatMap((one) =>
      one.kind === Kind.FRAGMENT_DEFINITION ? [[one.name.value, one.selectionSet] as const] : [],
    ),
  );
  const reached = new Set<SelectionSetNode>();
  let [size, compared, aliases] = [0, 0, 0];

  function collect(sets: readonly SelectionSetNode[]): FieldNode[] {
    const fields: FieldNode[] = [];
    const pending = new Set(sets);
    for (const set of pending) {
      reached.add(set);
      if ((size += set.selections.length) > limits.maxTokens) throw tooLong(limits);
      for (const one of set.selections) {
        if (one.kind === Kind.FIELD) fields.push(one);
        else {
          const inner = 'name' in one ? fragments.get(one.name.value) : one.selectionSet;
          if (inner) pending.add(inner);
        }
      }
    }
    compared += (pending.size - 1) * (pending.size + fields.length);
    return fields;
  }

  function walk(sets: readonly SelectionSetNode[], depth: number, aliasWeight: number): void {
    if (depth > limits.maxDepth) throw tooDeep(limits);
    for (const [key, same] of groupBy(collect(sets), ({ alias, name }) => (alias ?? name).value)) {
      const name = same[0]?.name.value;
      const weight = name === '__schema' || name === '__type' ? INTROSPECTION_ALIAS : aliasWeight;
      const inner = same.flatMap(({ selectionSet }) => selectionSet ?? []);
      if (key !== name) aliases += name === '__type' ? aliasWeight : inner.length > 0 ? weight : 1;
      if (aliases > limits.maxAliases) {
        const way = 'Ask for many cells with one `slice`.';
        throw overLimit('A query may have', limits.maxAliases, 'aliases', way);
      }
      for (const { loc } of same) compared += (same.length - 1) * (loc ? loc.end - loc.start : 1);
      if (compared > limits.maxTokens * COMPARED_PER_TOKEN) throw tooLong(limits);
      if (inner.length > 0) walk(inner, depth + 1, weight);
    }
  }

  for (const one of definitions) {
    if (one.kind === Kind.OPERATION_DEFINITION) walk([one.selectionSet], 1, 1);
  }
  // A fragment that nothing uses is validated too.
  for (const one of definitions) {
    if (one.kind !== Kind.FRAGMENT_DEFINITION || reached.has(one.selectionSet)) continue;
    walk([one.selectionSet], 1, 1);
  }
}
