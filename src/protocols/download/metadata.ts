import { findDataset, openCatalogue } from '../../catalogue/listing.js';
import { openDataset } from '../../catalogue/view.js';
import { chunksOf } from '../../export/chunks.js';
import { datasetStatements } from '../../export/concepts.js';
import { MEDIA_TYPES } from '../../export/formats.js';
import { fileResponse } from '../../http/file.js';
import { isRead, type Route } from '../../http/route.js';
import { parsePivotParams } from '../../model/pivot-params.js';
import { turtleText } from '../../rdf/turtle.js';

/** `/{state}/{lang}/{subject}/{dataset}.ttl`: the metadata, in all its languages. */
export const metadataRoute: Route = async (exchange) => {
  const { request, statePath, url } = exchange;
  const [subject, name = '', ...more] = statePath?.rest ?? [];
  if (!name.endsWith('.ttl') || more.length > 0 || !isRead(request)) return undefined;

  const catalogue = await openCatalogue(exchange.createContext());
  const path = `${subject}/${name.slice(0, -'.ttl'.length)}`;
  const entry = findDataset(catalogue, path, parsePivotParams(url.search).runId);
  const statements = await datasetStatements(await openDataset(entry));
  return fileResponse(request, MEDIA_TYPES.ttl, chunksOf(turtleText(statements)), name);
};
