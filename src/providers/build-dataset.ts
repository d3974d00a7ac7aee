import type { Backend, Box, Position } from '../model/box.js';
import { treeFaults } from '../model/check-tree.js';
import { MEASURE } from '../model/dataset.js';
import type {
  Cube,
  CubeContents,
  Dataset,
  Described,
  Dimension,
  Triple,
} from '../model/dataset.js';
import { KuutioError } from '../model/errors.js';
import { quote } from '../model/suggest.js';
import { loadMetadata, type Metadata } from '../rdf/metadata.js';
import { readDimension, type NodeRow } from '../rdf/read-dimension.js';
import { normalize } from '../rdf/vocabulary.js';
import { freeId } from '../sql/surrogate-ids.js';

/** Metadata by predicate, such as `name` or `unit`: a text, or a text for each language. */
export type Properties = Readonly<Record<string, string | Readonly<Record<string, string>>>>;

export interface NodeSpec {
  /** Unique within the dimension. It is the node's `code` too, unless `about` gives another. */
  readonly key: string;
  readonly level: string;
  /** By default made from the keys, so that nodes of the same key match in `across`. */
  readonly ref?: string;
  readonly about?: Properties;
  /** They keep this order. */
  readonly children?: readonly NodeSpec[];
}

export interface DimensionSpec {
  readonly key: string;
  readonly about?: Properties;
  readonly root: NodeSpec;
}

export interface CubeSpec {
  readonly key: string;
  readonly about?: Properties;
  readonly dimensions: readonly DimensionSpec[];
  readonly measures: readonly Pick<NodeSpec, 'key' | 'about'>[];
  readonly backend: Backend;
}

/** Builds a dataset without passwords from plain objects, for a provider of one's own. */
export async function buildDataset(specs: readonly CubeSpec[]): Promise<Dataset> {
  const built = await Promise.all(specs.map(buildCube));
  const languages = built.flatMap((one) => one.languages);
  return {
    languages: [...new Set(languages)].sort(),
    cubes: built.map(({ cube }) => cube),
    nodePasswords: [],
    otherRefs: new Map(),
    documents: [],
  };
}

async function buildCube(spec: CubeSpec): Promise<{ cube: Cube; languages: readonly string[] }> {
  const { key, backend } = spec;
  const children = spec.measures.map((measure) => ({ ...measure, level: MEASURE }));
  const root = { key: '*', level: 'root', about: { name: 'Measures', total: '0' }, children };
  const sids = new Set<number>();
  const listed = [...spec.dimensions, { key: MEASURE, root }].map((one) =>
    listDimension(one, sids),
  );

  const ref = `urn:kuutio:cube:${encodeURIComponent(key)}`;
  const triples = [...triplesOf(ref, spec.about), ...listed.flatMap((one) => one.triples)];
  const metadata = await loadMetadata(
    triples,
    listed.flatMap(({ rows }) => rows),
  );
  const dimensions: Dimension[] = [];
  for (const one of listed) dimensions.push(await buildDimension(one, metadata));
  const languages = triples.flatMap((triple) => normalize(triple).lang ?? []);
  return { cube: cubeOf({ key, about: metadata.about(ref) }, { dimensions, backend }), languages };
}

function cubeOf(described: Described, contents: CubeContents): Cube {
  const { aggregates, facts } = contents.backend;
  return {
    ...described,
    features: [
      aggregates ? 'SET_FILTERS' : 'PRECALCULATED',
      ...(facts ? (['FACTS'] as const) : []),
    ],
    passwords: [],
    denied: false,
    contents: () => Promise.resolve(contents),
  };
}

/** Where each cell of a box stands, in the order of its block. */
export function cellsOf(box: Box): Position[][] {
  return box.reduce<Position[][]>(
    (starts, list) => starts.flatMap((start) => list.map((position) => [...start, position])),
    [[]],
  );
}

/** A dimension as rows and triples. */
interface ListedDimension {
  readonly key: string;
  readonly ref: string;
  readonly rows: readonly NodeRow[];
  readonly triples: readonly Triple[];
}

/** `sids` holds the surrogate ids that the cube's other dimensions have taken. */
function listDimension({ key, about, root }: DimensionSpec, sids: Set<number>): ListedDimension {
  const own = `urn:kuutio:dimension:${encodeURIComponent(key)}`;
  const triples = triplesOf(own, about);
  const rows: NodeRow[] = [];
  const add = (node: NodeSpec, parentKey: string | null): void => {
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
  return { key, ref: own, rows, triples };
}

function buildDimension(
  { key, ref, rows }: ListedDimension,
  metadata: Metadata,
): Promise<Dimension> {
  const describe = (what: string): readonly Triple[] => (what === key ? metadata.about(ref) : []);
  return readDimension(key, [{ key, about: describe(key), rows }], metadata, describe);
}

function triplesOf(ref: string, about: Properties = {}): Triple[] {
  return Object.entries(about).flatMap(([predicate, texts]): Triple[] =>
    typeof texts === 'string'
      ? [{ ref, predicate, lang: null, value: texts }]
      : Object.entries(texts).map(([lang, value]) => ({ ref, predicate, lang, value })),
  );
}
