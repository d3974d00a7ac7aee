import { createHash } from 'node:crypto';
import { buildLargeTrees, findCube, openCube } from '../../catalogue/view.js';
import { MEDIA_TYPES } from '../../export/formats.js';
import { WHOLE_FORMATS, wholeCubeOf, wholeFile } from '../../export/whole.js';
import type { WholeCube, WholeFormat } from '../../export/whole.js';
import { fileResponse, taggedResponse } from '../../http/file.js';
import { HttpError, isRead, type Route } from '../../http/route.js';
import { volumeOf } from '../../model/box.js';
import { parseRunId } from '../../model/pivot-params.js';
import { each, type Work } from '../../model/work.js';

/** What a download keeps in memory: its nodes, and a page and a row group of cells. */
const HELD = { perNode: 300, perCell: 400, cells: 100_000 };

/** The path of a cube's file, under a state and a language. */
export function wholePath(cubePath: string, format: WholeFormat): string[] {
  return [...cubePath.split('/'), `cells.${format}`];
}

/** `/{state}/{lang}/{subject}/{dataset}/{cube}/cells.{format}`: all the cells, however many. */
export const wholeRoute: Route = async (exchange) => {
  const { request, statePath, url } = exchange;
  const path = statePath?.rest ?? [];
  if (path.length !== 4 || !path[3]?.startsWith('cells.') || !isRead(request)) return undefined;
  const format = WHOLE_FORMATS.find((one) => path[3] === `cells.${one}`);
  if (!format) {
    const names = WHOLE_FORMATS.map((one) => `cells.${one}`).join(' or ');
    throw new HttpError(
      404,
      `A whole cube comes as ${names}. For other formats, download a slice.`,
    );
  }

  const requestContext = exchange.createContext();
  requestContext.readsWhileSent = true;
  const run = { runId: parseRunId(url.searchParams) };
  const view = await openCube(await findCube(requestContext, path.slice(0, 3).join('/'), run));
  await buildLargeTrees(view);
  const cube = await requestContext.inTurns(wholeCubeOf(view));
  const version = await requestContext.inTurns(versionOf(cube, format));
  const make = (): Promise<Response> => respond(request, cube, format);
  return version === undefined ? make() : taggedResponse(request, version, make);
};

async function respond(request: Request, cube: WholeCube, format: WholeFormat): Promise<Response> {
  const chunks = request.method === 'HEAD' ? [] : await started(cube, format);
  const name = `${cube.view.cube.key}.${format}`;
  const response = fileResponse(request, MEDIA_TYPES[format], chunks, name);
  response.headers.set('kuutio-omitted-cells', cube.omitted);
  return response;
}

/** Claims memory and makes the first chunk now, while a failure can still be an error status. */
async function started(cube: WholeCube, format: WholeFormat): Promise<AsyncIterable<Uint8Array>> {
  const { requestContext } = cube.view;
  const lists = cube.axes.map(({ categories }) => categories);
  const nodes = lists.reduce((sum, { length }) => sum + length, 0);
  const cells = Math.min(volumeOf(lists), HELD.cells);
  requestContext.used.heldBytes += nodes * HELD.perNode + cells * HELD.perCell;
  await requestContext.admitted();
  const chunks = wholeFile(cube, format);
  const first = await chunks.next();
  return (async function* () {
    if (!first.done) yield first.value;
    yield* chunks;
  })();
}

/** A run never changes, so a file's version is known before any cell is read. Without runs there is none. */
function* versionOf({ view, axes }: WholeCube, format: WholeFormat): Work<string | undefined> {
  const { runId, addedAt } = view.owner.entry.version;
  if (runId === null) return undefined;
  const hash = createHash('sha256');
  hash.update(JSON.stringify([view.path, runId, addedAt, format, view.language]));
  for (const { categories } of view.opensAll ? [] : axes) {
    yield* each(categories, ({ id }) => hash.update(`${id}\0`));
    hash.update('\n');
  }
  return hash.digest('base64url');
}
