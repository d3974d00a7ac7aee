import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { z } from 'zod';
import { MEASURE } from '../model/dataset.js';
import { KuutioError } from '../model/errors.js';
import { STATES } from '../model/state.js';
import type { Extract } from './extract.js';

/**
 * What a download link holds: the GraphQL fields that lead to a slice or a table. Whoever follows
 * it asks that query themselves, so a link needs no signature and opens nothing.
 */
const DownloadLink = z.object({
  state: z.enum(STATES),
  query: z.string(),
  /** Which item to take of each list on the way. */
  items: z.array(z.int()),
  /** The `fingerprintOf` what was there when the link was made. Links in use have this key. */
  outline: z.string(),
});

export type Link = z.infer<typeof DownloadLink>;

/** Node takes 16 kB of request line and headers, of which a token may need four. */
const MAX_LENGTH = 11_000;
const MAX_QUERY_BYTES = 200_000;

export function packLink(link: Link): string {
  const json = Buffer.from(JSON.stringify(link));
  const packed = deflateRawSync(json).toString('base64url');
  if (packed.length <= MAX_LENGTH && json.length <= MAX_QUERY_BYTES) return packed;
  throw new KuutioError(
    'LIMIT_EXCEEDED',
    'These selections list too many nodes for a link. Select by `level`, `from` and `to` instead.',
  );
}

export function unpackLink(packed: string): Link {
  try {
    const options = { maxOutputLength: MAX_QUERY_BYTES };
    const json = inflateRawSync(Buffer.from(packed, 'base64url'), options).toString();
    return DownloadLink.parse(JSON.parse(json));
  } catch {
    throw new KuutioError('BAD_SELECTION', 'The link is damaged or cut short. Ask for a new one.');
  }
}

/** Tells a slice from its neighbours in a list, but stays the same when a run adds nodes. */
export function fingerprintOf({ views, axes }: Extract): string {
  const dimensions = axes.map(({ id, isFixed, categories }) =>
    isFixed && id === MEASURE ? categories[0]?.id : id,
  );
  return [...views.map(({ path }) => path), ...dimensions].join();
}
