// Yoga's own plugin asks for an older @graphql-tools/utils than we pin, and does not bound bytes.
import { hash } from 'node:crypto';
import { GraphQLError } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';

/** A character may take two bytes, so this is at most 10 MB. */
const BOUNDS = { max: 2000, maxSize: 5_000_000, maxEntrySize: 100_000 };

const Params = z.object({
  query: z.unknown().optional(),
  extensions: z.object({ persistedQuery: z.unknown().refine((given) => given != null) }),
});

const PersistedQuery = z.object({
  version: z.literal(1),
  sha256Hash: z
    .string()
    .regex(/^[\da-f]{64}$/i)
    .toLowerCase(),
});

/** It may spell out a password, and anyone could test guesses by asking for their hashes. */
const MAY_MUTATE = /\bmutation\b/;

function refusal(message: string, code: string, status: number): GraphQLError {
  return new GraphQLError(message, { extensions: { code, http: { status } } });
}

/**
 * Apollo's automatic persisted queries: a client sends a query's hash, and the text too only if that
 * is not known. The text then takes the same way as any other, as the query of whoever sent the hash.
 */
export function usePersistedQueries(): Plugin {
  const queries = new LRUCache<string, string>({
    ...BOUNDS,
    sizeCalculation: (query) => query.length + 1,
  });
  return {
    onParams({ params, setParams }) {
      const given = params?.extensions && Params.safeParse(params).data;
      if (!given) return;

      const digest = PersistedQuery.safeParse(given.extensions.persistedQuery).data?.sha256Hash;
      if (!digest) {
        const message = '`persistedQuery` needs `version: 1` and a `sha256Hash` of 64 hex digits.';
        throw refusal(message, 'BAD_REQUEST', 400);
      }
      if (given.query == null) {
        const query = queries.get(digest);
        // Clients go by this very message. It is a usual step, which a browser should not log as a fault.
        if (query === undefined)
          throw refusal('PersistedQueryNotFound', 'PERSISTED_QUERY_NOT_FOUND', 200);
        return setParams({ ...params, query });
      }
      if (typeof given.query !== 'string') return;
      const bytes = Buffer.from(given.query);
      if (hash('sha256', bytes) !== digest)
        throw refusal('`sha256Hash` is not the SHA-256 of `query`.', 'BAD_REQUEST', 400);
      // A copy, since a text that was cut from a request keeps the whole request in memory.
      if (!MAY_MUTATE.test(given.query)) queries.set(digest, bytes.toString());
    },
  };
}
