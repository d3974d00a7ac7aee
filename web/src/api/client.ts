import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
import { LRUCache } from 'lru-cache';
import { KuutioError } from '../../../src/model/errors.js';
import { getOrCreate } from '../../../src/model/maps.js';

/** The text of an operation, with the types that codegen gave it. */
export type Operation<Data, Variables> = DocumentTypeDecoration<Data, Variables> & {
  toString(): string;
};

export interface Api {
  readonly endpoint: string;
  /** What a request needs in order to be the reader's. Empty unless they have logged in. */
  readonly headers: Readonly<Record<string, string>>;
  /** Fails on any error. Answers are remembered for a while, so going back is instant. */
  ask<Data, Variables>(operation: Operation<Data, Variables>, variables: Variables): Promise<Data>;
  /** Like `ask`, but leaves as null what is locked, and the fields `optional` on any error in them. */
  browse<Data, Variables>(
    operation: Operation<Data, Variables>,
    variables: Variables,
    ...optional: string[]
  ): Promise<Data>;
  /** Like `ask`, but never remembered. */
  change: Api['ask'];
}

/** A failure with one of the API's codes, or with OFFLINE where no answer came. */
export class ApiError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export function codeOf(error: unknown): string {
  if (error instanceof KuutioError) return error.extensions.code;
  return error instanceof ApiError ? error.code : 'UNKNOWN';
}

interface Envelope {
  readonly data?: unknown;
  readonly errors?: readonly {
    message: string;
    path?: readonly unknown[];
    extensions?: { code?: string };
  }[];
}

const OFFLINE: Envelope = { errors: [{ message: '', extensions: { code: 'OFFLINE' } }] };

/** An anonymous one sends no cookie or password that the browser holds, and tolerates no lock. */
export function createApi(endpoint: string, token: string | null, isAnonymous = false): Api {
  const headers: Api['headers'] = token === null ? {} : { authorization: `Bearer ${token}` };
  const answers = new LRUCache<string, Promise<Envelope>>({ max: 60, ttl: 60_000 });

  async function post(body: string): Promise<Envelope> {
    try {
      const response = await fetch(endpoint, {
        method: 'POST',
        credentials: isAnonymous ? 'omit' : 'same-origin',
        headers: { ...headers, 'content-type': 'application/json', accept: 'application/json' },
        body,
      });
      const answer: unknown = await response.json();
      return isEnvelope(answer) ? answer : OFFLINE;
    } catch {
      return OFFLINE;
    }
  }

  async function cached(body: string): Promise<Envelope> {
    const envelope = await getOrCreate(answers, body, () => post(body));
    if (envelope.errors) answers.delete(body);
    return envelope;
  }

  const sender =
    (send: typeof post, tolerated?: string): Api['browse'] =>
    async (operation, variables, ...optional) => {
      const { data, errors = [] } = await send(
        JSON.stringify({ query: operation.toString(), variables }),
      );
      const error = errors.find(
        ({ extensions, path }) =>
          (!tolerated || extensions?.code !== tolerated) &&
          !optional.some((field) => path?.includes(field)),
      );
      if (error) throw new ApiError(error.extensions?.code ?? 'UNKNOWN', error.message);
      if (!isDataOf(operation, data)) throw new ApiError('UNKNOWN', '');
      return data;
    };

  return {
    endpoint,
    headers,
    ask: sender(cached),
    browse: sender(cached, isAnonymous ? undefined : 'LOCKED'),
    change: sender(post),
  };
}

/** Whether this is a GraphQL response, and not a proxy's error page. */
function isEnvelope(answer: unknown): answer is Envelope {
  if (typeof answer !== 'object' || answer === null) return false;
  return 'errors' in answer ? Array.isArray(answer.errors) : 'data' in answer;
}

/** GraphQL guarantees that the data of an answer has the shape of its operation. */
function isDataOf<Data, Variables>(_: Operation<Data, Variables>, data: unknown): data is Data {
  return typeof data === 'object' && data !== null;
}
