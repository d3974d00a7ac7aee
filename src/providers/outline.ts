import { treeFaults, type TreeRow } from '../model/check-tree.js';
import type { Dimension, Triple } from '../model/dataset.js';
import { KuutioError } from '../model/errors.js';
import { quote } from '../model/suggest.js';
import { loadMetadata } from '../rdf/metadata.js';
import { readDimension } from '../rdf/read-dimension.js';
import { freeId } from '../sql/surrogate-ids.js';

/** Metadata by predicate, such as `name` or `unit`: a text, or a text for each language. */
export type Properties = Readonly<Record<string, string | Readonly<Record<string, string>>>>;

export interface NodeOutline {
  /** Unique within the dimension. It is the node's `code` too, unless `about` gives another. */
  readonly key: string;
  readonly level: string;
  /** By default made from the keys, so that nodes of the same key match in `across`. */
  readonly ref?: string;
  readonly about?: Properties;
  /** They keep this order. */
  readonly children?: readonly NodeOutline[];
}

export interface DimensionOutline {
  readonly key: string;
  readonly about?: Properties;
  readonly root: NodeOutline;
}

/** Builds a dimension of one hierarchy from plain objects, for a provider of one's own. */
export async function buildDimension({ key, about, root }: DimensionOutline): Promise<Dimension> {
  const own = `urn:kuutio:dimension:${encodeURIComponent(key)}`;
  const triples = triplesOf(own, about);
  const rows: (TreeRow & { sid: number })[] = [];
  const sids = new Set<number>();
  const add = (node: NodeOutline, parentKey: string | null): void => {
    const ref = node.ref ?? `${own}:${encodeURIComponent(node.key)}`;
    rows.push({
      key: node.key,
      parentKey,
      dimension: key,
      level: node.level,
      ref,
      sid: freeId(ref, sids),
    });
    triples.push(...triplesOf(ref, { code: node.key, sort: String(rows.length), ...node.about }));
    for (const child of node.children ?? []) add(child, node.key);
  };
  add(root, null);

  const [fault] = treeFaults(rows);
  if (fault) {
    throw new KuutioError(
      'BAD_DATASET',
      `Dimension ${quote(key)} has the key ${quote(fault.row.key)} twice.`,
    );
  }
  const metadata = await loadMetadata(triples);
  const describe = (what: string): Triple[] => (what === key ? metadata.about(own) : []);
  return readDimension(key, [{ key, about: describe(key), rows }], metadata, describe);
}

function triplesOf(ref: string, about: Properties = {}): Triple[] {
  return Object.entries(about).flatMap(([predicate, texts]): Triple[] =>
    typeof texts === 'string'
      ? [{ ref, predicate, lang: null, value: texts }]
      : Object.entries(texts).map(([lang, value]) => ({ ref, predicate, lang, value })),
  );
}
