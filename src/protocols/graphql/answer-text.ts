import { GraphQLError } from 'graphql';
import type { DocumentNode, ExecutionResult, GraphQLFormattedError, GraphQLSchema } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { joinPieces, JsonBuilder, JsonText } from '../../export/json-text.js';
import { messageOf } from '../../model/errors.js';
import { getOrCreate } from '../../model/maps.js';
import type { Work } from '../../model/work.js';
import { oncePerRequest, RequestContext } from '../../request/context.js';
import type { GraphQLContext } from '../../resolvers/builder.js';
import { maskError } from './errors.js';
import { operationShape, TYPE_KEY, withRuntimeTypes, type Shape } from './field-order.js';

const VALUES_PER_YIELD = 500;

const answerOf = oncePerRequest<void, { json?: string | Buffer }>(() => ({}));

/** The JSON of a request's answer, once it has been executed and had no errors. */
export function jsonOf(requestContext: RequestContext): string | Buffer | undefined {
  return answerOf(requestContext).json;
}

/**
 * Writes an answer as JSON: in turns, within the limit on bytes, and with its fields in the order
 * that the GraphQL spec gives. Yoga's executor leaves them in the order in which they finish, which
 * could give the same answer two ETags.
 */
export function useAnswerText(): Plugin<GraphQLContext> {
  const typed = new WeakMap<GraphQLSchema, WeakMap<DocumentNode, DocumentNode>>();
  return {
    onExecute({ args: { schema, document }, executeFn, setExecuteFn }) {
      const documents = getOrCreate(typed, schema, () => new WeakMap<DocumentNode, DocumentNode>());
      const executed = getOrCreate(documents, document, () => withRuntimeTypes(schema, document));
      if (executed !== document)
        setExecuteFn((args): unknown => executeFn({ ...args, document: executed }));
      return {
        async onExecuteDone({ args, result, setResult }) {
          const { requestContext } = args.contextValue;
          if (!('data' in result) || (!result.data && requestContext.halted)) return;
          try {
            const json = await requestContext.inTurns(
              answerText(result, operationShape(args), requestContext),
            );
            if (!result.errors) answerOf(requestContext).json = json;
            // Yoga takes bytes from this as well as text.
            const written = { ...result, data: result.data && {}, stringify: (): unknown => json };
            setResult(written);
          } catch (error) {
            const originalError = error instanceof Error ? error : undefined;
            const located = new GraphQLError(messageOf(error), { originalError });
            setResult({ data: null, errors: [maskError(requestContext.log, located)] });
          }
        },
      };
    },
  };
}

function* answerText(
  { data, errors }: ExecutionResult,
  shapeOfData: Shape,
  requestContext: RequestContext,
): Work<string | Buffer> {
  const json = new JsonBuilder((bytes) => requestContext.spendBytes(bytes));
  let values = 0;
  function* write(value: unknown, shape: Shape | undefined): Work<void> {
    if (++values % VALUES_PER_YIELD === 0) yield;
    if (value instanceof JsonText) json.insert(value.piece);
    else if (Array.isArray(value)) {
      json.text += '[';
      for (const [at, item] of value.entries()) {
        if (at > 0) json.text += ',';
        yield* write(item, shape);
      }
      json.text += ']';
    } else if (shape && typeof value === 'object' && value !== null) {
      json.text += '{';
      for (const [at, [key, inner]] of shape(Reflect.get(value, TYPE_KEY)).entries()) {
        json.text += `${at > 0 ? ',' : ''}"${key}":`;
        yield* write(Reflect.get(value, key), inner);
      }
      json.text += '}';
    } else json.text += JSON.stringify(value ?? null);
    json.trim();
  }

  json.text += '{';
  if (errors) {
    json.text += '"errors":';
    yield* write(errors.map(served), undefined);
    json.text += ',';
  }
  json.text += '"data":';
  yield* write(data, shapeOfData);
  json.text += '}';
  return yield* joinPieces(json.take());
}

/** An error without the extensions that are Yoga's own. */
function served(error: GraphQLError): GraphQLFormattedError {
  const { http: _http, unexpected: _unexpected, ...extensions } = error.extensions;
  return {
    ...error.toJSON(),
    extensions: Object.keys(extensions).length > 0 ? extensions : undefined,
  };
}
