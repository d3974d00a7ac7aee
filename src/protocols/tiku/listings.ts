import { cubesOf, isReadable } from '../../catalogue/access.js';
import { listDataset } from '../../catalogue/indexed.js';
import type { ListedCube } from '../../catalogue/listed.js';
import {
  currentDatasets,
  findDataset,
  findSubject,
  openCatalogue,
} from '../../catalogue/listing.js';
import type { DatasetEntry } from '../../catalogue/listing.js';
import { findCube } from '../../catalogue/view.js';
import { HttpError, type Exchange } from '../../http/route.js';
import { KuutioError } from '../../model/errors.js';
import { nameOf } from '../../model/language.js';
import type { DatasetVersion } from '../../providers/provider.js';
import type { RequestContext } from '../../request/context.js';
import { publicUrl } from './address.js';

/** A JSON-stat collection of the cubes of a subject, or of a dataset, that the caller can read. */
export async function collection(
  exchange: Exchange,
  requestContext: RequestContext,
  subject: string,
  dataset?: string,
): Promise<Response> {
  const catalogue = await openCatalogue(requestContext);
  const { key } = findSubject(catalogue, subject);
  const entries =
    dataset === undefined
      ? currentDatasets(catalogue).filter(({ version }) => version.subject === key)
      : [findDataset(catalogue, `${key}/${dataset}`)];
  const cubes = await Promise.all(entries.map((entry) => cubesIn(entry, dataset === undefined)));
  const open = cubes.flat().filter(isReadable);
  const days = entries.flatMap(({ version }) => addedTime(version)?.slice(0, 10) ?? []);
  return Response.json({
    link: { item: open.flatMap((entry) => itemsOf(exchange, entry)) },
    label: dataset ?? subject,
    version: '2.0',
    class: 'collection',
    updated: days.sort().at(-1),
  });
}

/** tiku gives times by the database's clock, and names no zone. */
function addedTime({ addedAt, addedLocally }: DatasetVersion): string | null {
  return addedLocally ?? addedAt?.toISOString().slice(0, 19).replace('T', ' ') ?? null;
}

/** One broken dataset does not hide the rest of its subject. */
async function cubesIn(entry: DatasetEntry, mayBeBroken: boolean): Promise<ListedCube[]> {
  try {
    return cubesOf(await listDataset(entry));
  } catch (error) {
    const isBroken = error instanceof KuutioError && error.extensions.code === 'BAD_DATASET';
    if (isBroken && mayBeBroken) return [];
    throw error;
  }
}

/** One for each language that the cube has a name in. */
function itemsOf(exchange: Exchange, { cube, owner }: ListedCube): object[] {
  const { catalogue, version } = owner.entry;
  const { server } = owner.language;
  const named = cube.about.flatMap(({ predicate, lang }) => (predicate === 'name' && lang) || []);
  return [...new Set(named.length > 0 ? named : [server])].map((asked) => {
    const parts = [catalogue.state, asked, version.subject, version.key, `${cube.key}.json`];
    const label = nameOf(cube, { asked, server });
    return { href: publicUrl(exchange, parts), label, class: 'dataset' };
  });
}

/** The current run of a cube. */
export async function latest({ url }: Exchange, requestContext: RequestContext): Promise<Response> {
  const path = ['subject', 'hydra', 'fact'].map((name) => {
    const value = url.searchParams.get(name);
    if (!value) throw new HttpError(400, `The parameter \`${name}\` is missing.`);
    return value;
  });
  const { cube, owner } = await findCube(requestContext, path.join('/'));
  const { subject, key, runId } = owner.entry.version;
  const added = addedTime(owner.entry.version);
  return Response.json({ subject, hydra: key, fact: cube.key, runid: runId, added });
}
