import { hash } from 'node:crypto';
import { getOperationAST, OperationTypeNode, type DocumentNode } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { LRUCache } from 'lru-cache';
import { editionOf } from '../../catalogue/offers.js';
import { repeatUsage, usageOf, type UsageRecord } from '../../catalogue/usage.js';
import type { GraphQLContext } from '../../resolvers/builder.js';
import { jsonOf } from './answer-text.js';
import { DEFAULT_CACHING, type Caching } from './settings.js';

export type AnswerCache = Plugin<GraphQLContext, GraphQLContext>;

interface Answer {
  readonly json: string | Buffer;
  /** For the usage log, which counts every access. */
  readonly usage: readonly UsageRecord[];
}

/** Roughly what an entry and each of its logged nodes take beside the text. */
const [ENTRY_BYTES, NODE_BYTES] = [1000, 60];

/**
 * Answers a repeated query from memory. A caller who sends a password or a token neither reads nor
 * fills the cache. A key holds the catalogue's edition, so any publication or withdrawal leaves
 * the older answers out of reach.
 */
export function useAnswerCache({
  answerCache = DEFAULT_CACHING.answerCache,
  liveCache = DEFAULT_CACHING.liveCache,
}: Caching): AnswerCache {
  if (answerCache === 0) return {};
  const maxSize = Math.ceil(answerCache * 1e6);
  const answers = new LRUCache<string, Answer>({
    maxSize,
    maxEntrySize: Math.ceil(maxSize / 8),
    // A character may take two bytes.
    sizeCalculation: ({ json, usage }) =>
      usage.reduce(
        (sum, { nodes }) => sum + nodes.length * NODE_BYTES,
        ENTRY_BYTES + json.length * (typeof json === 'string' ? 2 : 1),
      ),
  });
  const mutating = new WeakSet<object>();

  return {
    onExecute({ args: { contextValue, document, operationName } }) {
      if (!isQuery(document, operationName)) mutating.add(contextValue.requestContext);
    },
    onParams({ paramsHandler, setParamsHandler }) {
      setParamsHandler(async (payload) => {
        const { params, request, context } = payload;
        const { requestContext } = context;
        const { password, token, languages } = requestContext.caller;
        const edition =
          password === null && token === null ? await editionOf(requestContext) : undefined;
        if (edition === undefined) return paramsHandler(payload);

        const [endpoint] = request.url.split('?', 1);
        const { query, variables, operationName } = params;
        const asked = [edition, endpoint, languages, query, variables, operationName];
        const key = hash('sha256', JSON.stringify(asked), 'base64');
        const kept = answers.get(key);
        if (kept) {
          repeatUsage(requestContext, kept.usage);
          return { data: {}, stringify: () => kept.json };
        }

        const result = await paramsHandler(payload);
        if (!('data' in result) || result.errors || mutating.has(requestContext)) return result;
        if (requestContext.readsLive && (liveCache === 0 || requestContext.restarts?.isDue))
          return result;
        const json = jsonOf(requestContext);
        if (json === undefined) return result;
        const ttl = requestContext.readsLive ? Math.ceil(liveCache * 1000) : 0;
        answers.set(key, { json, usage: usageOf(requestContext) }, { ttl });
        return result;
      });
    },
  };
}

function isQuery(document: DocumentNode, name: string | null | undefined): boolean {
  return getOperationAST(document, name)?.operation === OperationTypeNode.QUERY;
}
