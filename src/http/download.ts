import { z } from 'zod';
import { chunksOf } from '../export/chunks.js';
import { datasetStatements } from '../export/concepts.js';
import { extractOf, type Extract } from '../export/extract.js';
import { fileOf, FORMATS, MEDIA_TYPES } from '../export/formats.js';
import { outlineOf, unpackLink } from '../export/link.js';
import type { Log } from '../model/log.js';
import { parsePivotParams } from '../model/pivot-params.js';
import { parseState } from '../model/state.js';
import { findDataset, openCatalogue } from '../query/catalogue.js';
import type { Slice } from '../query/slice.js';
import type { Table } from '../query/table.js';
import { openDataset } from '../query/view.js';
import { turtleText } from '../rdf/turtle.js';
import type { Context } from '../resolvers/builder.js';
import { schema } from '../resolvers/schema.js';
import { statusFor } from './errors.js';
import { fileResponse } from './file.js';
import { createEndpoint } from './graphql.js';
import { HttpError, isRead, type Route } from './route.js';

const Answer = z.object({
  errors: z
    .array(z.looseObject({ extensions: z.looseObject({ code: z.string().optional() }).optional() }))
    .default([]),
});

/**
 * `download.{format}?q=` beside any GraphQL endpoint. The link's query runs through the endpoint
 * as the caller's own, so that every limit and access rule of the API holds.
 */
export function downloadRoute(log: Log): Route {
  const endpoint = createEndpoint(schema, log);
  return async (exchange) => {
    const { request, segments, url } = exchange;
    const format = FORMATS.find((one) => segments.at(-1) === `download.${one}`);
    const packed = url.searchParams.get('q');
    if (!format || packed === null || !isRead(request)) return undefined;
    const { state, query, items, outline } = unpackLink(packed);

    const found: { source: Slice | Table; extract: Extract }[] = [];
    const context: Context = {
      visit: exchange.visit({ state }),
      onDownload(source, at) {
        if (found.length > 0 || at.join() !== items.join()) return;
        const extract = extractOf(source);
        found.push({ source, extract });
        // Asked for now, to share a statement with the rest of a summary, and awaited below.
        extract.read().catch(() => {});
      },
    };
    // By GET, which cannot run a mutation.
    const asking = new Request(`${url.origin}/graphql?query=${encodeURIComponent(query)}`);
    const answer = await endpoint(asking, context);
    if (!found[0]) return refusal(Answer.parse(await answer.json()).errors);

    const { source, extract } = found[0];
    if (outline !== '' && outline !== outlineOf(extract)) throw gone();
    await extract.read();
    const name = `${extract.views.map(({ cube }) => cube.key).join('-') || 'table'}.${format}`;
    return fileResponse(request, MEDIA_TYPES[format], fileOf(format, source, extract), name);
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

/** `/{state}/{lang}/{subject}/{dataset}.ttl`: the metadata, in all its languages. */
export const metadataRoute: Route = async (exchange) => {
  const { request, segments, url } = exchange;
  const [stateText = '', lang, subject, name = ''] = segments;
  const state = parseState(stateText);
  if (!state || segments.length !== 4 || !name.endsWith('.ttl') || !isRead(request)) {
    return undefined;
  }
  const catalogue = await openCatalogue(
    exchange.visit({ state, lang: lang === 'api' ? undefined : lang }),
  );
  const path = `${subject}/${name.slice(0, -'.ttl'.length)}`;
  const entry = findDataset(catalogue, path, parsePivotParams(url.search).runId);
  const statements = await datasetStatements(await openDataset(entry));
  return fileResponse(request, MEDIA_TYPES.ttl, chunksOf(turtleText(statements)), name);
};
