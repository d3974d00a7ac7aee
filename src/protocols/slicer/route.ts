import { findDataset, openCatalogue } from '../../catalogue/listing.js';
import { openDataset } from '../../catalogue/view.js';
import { preflight } from '../../http/headers.js';
import type { Route } from '../../http/route.js';
import { KuutioError } from '../../model/errors.js';
import { Restart } from '../../model/restart.js';
import { quote } from '../../model/suggest.js';
import type { RequestContext } from '../../request/context.js';
import { answer } from './answer.js';
import { corsHeaders } from './cors.js';
import type { ServedModel } from './cube.js';
import { errorResponse, SlicerError } from './errors.js';

/** `/slicer/{model}/…`: the HTTP API of Cubes' Slicer, for the dataset `models/{model}`. */
export const slicerRoute: Route = async (exchange) => {
  const { request, segments } = exchange;
  const [first, model, ...path] = segments;
  if (first !== 'slicer' || model === undefined) return undefined;
  let requestContext: RequestContext | undefined;
  let served: ServedModel | undefined;
  let response: Response;
  try {
    requestContext = exchange.createContext();
    served = await openModel(requestContext, model);
    response = await answer(exchange, served, path);
  } catch (error) {
    if (error instanceof Restart || requestContext?.restarts?.isDue) throw error;
    if (error instanceof KuutioError) requestContext?.errorCodes.add(error.extensions.code);
    const log = requestContext?.log ?? exchange.service.log;
    response = request.method === 'OPTIONS' ? preflight(request) : errorResponse(log, error);
  }
  const origin = served?.slicer.corsOrigin;
  if (origin) response.headers.append('vary', 'Origin');
  for (const [name, value] of Object.entries(corsHeaders(request, origin)))
    response.headers.set(name, value);
  return response;
};
slicerRoute.answersPreflight = true;
slicerRoute.errorResponse = errorResponse;

async function openModel(requestContext: RequestContext, key: string): Promise<ServedModel> {
  const owner = await openDataset(
    findDataset(await openCatalogue(requestContext), `models/${key}`),
  );
  const { slicer } = owner.dataset;
  if (slicer) return { owner, slicer, now: Date.now() };
  throw new SlicerError(404, 'not_found', `Dataset ${quote(owner.entry.path)} is no star model.`);
}
