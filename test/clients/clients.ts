// Apollo Client and urql behind one interface, with the caches that `examples/clients` sets up.
import { hash } from 'node:crypto';
import { ApolloClient, HttpLink } from '@apollo/client';
import { PersistedQueryLink } from '@apollo/client/link/persisted-queries';
import { Client, fetchExchange } from '@urql/core';
import { persistedExchange } from '@urql/exchange-persisted';
import { parse } from 'graphql';
import { vi } from 'vitest';
import * as apolloExample from '../../examples/clients/apollo.js';
import { describeSchema } from '../../examples/clients/schema.js';
import * as urqlExample from '../../examples/clients/urql.js';

export const sha256 = (text) => hash('sha256', text);

/** `persisted` is the method by which hashes are sent. `sent` gets each request's method and text. */
async function connect(api, { path = '/graphql', persisted }: any) {
  const sent = [];
  const send = (url, init) => {
    const { pathname, search } = new URL(url);
    return api.fetch(pathname + search, init);
  };
  const url = `http://kuutio.test${path}`;
  const stub = vi.spyOn(globalThis, 'fetch').mockImplementation(send);
  const schema = await describeSchema(url).finally(() => stub.mockRestore());
  const fetch = (to, init) => {
    const query = init.body ? JSON.parse(init.body).query : new URL(to).searchParams.get('query');
    sent.push(`${init.method} ${query ? 'text' : 'hash'}`);
    return send(to, init);
  };
  return { url, schema, fetch, sent, persisted };
}

async function apollo(api, options = {}) {
  const { url, schema, fetch, sent, persisted } = await connect(api, options);
  const http = new HttpLink({ uri: url, fetch });
  const link = persisted
    ? new PersistedQueryLink({ sha256, useGETForHashedQueries: persisted === 'GET' }).concat(http)
    : http;
  const client = new ApolloClient({ link, cache: apolloExample.createCache(schema) });
  async function ask(query, { variables, headers, policy }: any = {}): Promise<any> {
    const request = { query: parse(query), variables, context: { headers }, fetchPolicy: policy };
    return (await client.query(request)).data;
  }
  return { ask, sent, cached: (query) => client.readQuery({ query: parse(query) }) };
}

async function urql(api, options = {}) {
  const { url, schema, fetch, sent, persisted } = await connect(api, options);
  const hashes = persisted
    ? [persistedExchange({ preferGetForPersistedQueries: persisted === 'GET' })]
    : [];
  const exchanges = [urqlExample.createCache(schema), ...hashes, fetchExchange];
  const client = new Client({ url, fetch, exchanges, preferGetMethod: false });
  async function ask(query, { variables, headers, policy = 'cache-first' }: any = {}) {
    const context = { fetchOptions: { headers }, requestPolicy: policy };
    const { data, error } = await client.query(query, variables, context);
    if (error) throw error;
    return data;
  }
  return { ask, sent, cached: (query) => ask(query, { policy: 'cache-only' }) };
}

export const CLIENTS = [
  ['Apollo Client', apollo],
  ['urql', urql],
] as const;
