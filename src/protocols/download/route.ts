import { z } from 'zod';
import { extractOf } from '../../export/extract.js';
import { fileOf, FORMATS, MEDIA_TYPES } from '../../export/formats.js';
import { NO_LIMITS, readLimits } from '../../export/limits.js';
import { fingerprintOf, unpackLink } from '../../export/link.js';
import { statusFor } from '../../http/errors.js';
import { fileResponse } from '../../http/file.js';
import { HttpError, isRead, type Route } from '../../http/route.js';
import type { Slice } from '../../query/slice.js';
import type { Table } from '../../query/table.js';
import type { GraphQLContext } from '../../resolvers/builder.js';
import { schema } from '../../resolvers/schema.js';
import { createEndpoint, type EndpointOptions } from '../graphql/endpoint.js';

const Answer = z.object({
  errors: z
    .array(z.looseObject({ extensions: z.looseObject({ code: z.string().optional() }).optional() }))
    .default([]),
});

/**
 * `download.{format}?q=` beside any GraphQL endpoint. The link's query runs through the endpoint
 * as the caller's own, so that every limit and access rule of the API holds.
 */
export function downloadRoute(options: EndpointOptions): Route {
  const endpoint = createEndpoint(schema, options);
  return async (exchange) => {
    const { request, segments, url } = exchange;
    const format = FORMATS.find((one) => segments.at(-1) === `download.${one}`);
    const packed = url.searchParams.get('q');
    if (!format || packed === null || !isRead(request)) return undefined;
    const { state, query, items, outline: fingerprint } = unpackLink(packed);

    const found: (Slice | Table)[] = [];
    const context: GraphQLContext = {
      requestContext: exchange.createContext({ state }),
      onDownload(source, at) {
        if (found.length > 0 || at.join() !== items.join()) return;
        found.push(source);
        // Asked for now, to share a statement with the rest of a summary, and awaited below.
        if (!('paged' in source && source.paged)) for (const grid of source.grids) void grid.read();
      },
    };
    // By GET, which cannot run a mutation.
    const asking = new Request(`${url.origin}/graphql?query=${encodeURIComponent(query)}`);
    const answer = await endpoint(asking, context);
    if (!found[0]) return refusal(Answer.parse(await answer.json()).errors);

    const [source] = found;
    const extract = await context.requestContext.inTurns(extractOf(source));
    if (fingerprint !== '' && fingerprint !== fingerprintOf(extract)) throw gone();
    await extract.read();
    const limits = format === 'csv' ? NO_LIMITS : await readLimits(source.grids);
    const name = `${extract.views.map(({ cube }) => cube.key).join('-') || 'table'}.${format}`;
    const file = await context.requestContext.inTurns(fileOf(format, source, extract, limits));
    return fileResponse(request, MEDIA_TYPES[format], file, name);
  };
}

function refusal([error]: z.infer<typeof Answer>['errors']): Response {
  if (!error) throw gone();
  const { message, extensions } = error;
  const status = statusFor(extensions?.code);
  return Response.json({ errors: [{ message, extensions }] }, { status });
}

function gone(): HttpError {
  return new HttpError(404, 'What this link was made for is not there now. Ask for a new link.');
}
