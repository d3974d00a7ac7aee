// A program written against the release. It uses every export, and must never need a change.
import { mkdtempSync } from 'node:fs';
import path from 'node:path';
import { buildDataset, cellsOf, createGateway, Database, hydraProvider } from 'kuutio';
import { KuutioError, membersOf, readModels, starProvider, writeBundle, writeModel } from 'kuutio';
import type { Backend, Block, Box, Cube, CubeContents, CubeOutline, Dataset } from 'kuutio';
import type { Dimension, DimensionOutline, Document, ErrorCode, Fact, FactQuery } from 'kuutio';
import type { FactReader, Feature, Gateway, GatewayOptions, Hierarchy, HydraOptions } from 'kuutio';
import type { Level, Log, Model, Node, NodeOutline, NodeSet, Position, Provider } from 'kuutio';
import type { Side, Source, StarOptions, State, Triple, Use } from 'kuutio';

const [connectionString, modelFile = '', scratch = ''] = process.argv.slice(2);

// Made by hand, so that a new required member of any of these types is noticed.
function handMade(backend: Backend): Dataset {
  const dimensionOf = (key: string, measure: Node['measure']): Dimension => {
    const about: Triple[] = [{ ref: `urn:${key}`, predicate: 'name', lang: null, value: 'All' }];
    const level: Level = { key: 'root', about: [] };
    const nodes = new Map<string, Node>();
    const root: Node = {
      key: 'main',
      ref: `urn:${key}`,
      sid: null,
      code: null,
      about,
      level,
      measure,
      parent: null,
      children: [],
      passwords: [],
      hidden: false,
      holdsValues: true,
      get hierarchy() {
        return hierarchy;
      },
    };
    const hierarchy: Hierarchy = {
      key,
      about: [],
      root,
      levels: [],
      nodes: nodes.set(root.key, root),
      get dimension() {
        return dimension;
      },
    };
    const dimension: Dimension = {
      key,
      about: [],
      role: null,
      hierarchies: [hierarchy],
      defaultRef: null,
    };
    return dimension;
  };
  const dimensions = [dimensionOf('branch', null), dimensionOf('measure', { decimals: 1 })];
  const contents: CubeContents = { dimensions, backend };
  const features: Feature[] = ['PRECALCULATED', 'FACTS'];
  const cube: Cube = {
    key: 'loans',
    about: [],
    features,
    passwords: [],
    denied: false,
    contents: async () => contents,
  };
  const documents: Document[] = [];
  return { languages: ['en'], cubes: [cube], nodePasswords: [], otherRefs: new Map(), documents };
}

const rows: Fact[] = [{ book: 'Kalevala' }];
const facts: FactReader = {
  fields: ['book'],
  count: async () => rows.length,
  list: async ({ descending }: FactQuery) => (descending ? rows.toReversed() : rows),
  find: async () => null,
};

function blockOf(box: Box): Block {
  const side: Side | undefined = box.side;
  const code: ErrorCode = 'BAD_SELECTION';
  if (side) throw new KuutioError(code, 'No splits here.');
  const valueAt = (cell: Position[]) => {
    const { members }: NodeSet = { members: cell.flatMap(membersOf) };
    return members[0]?.key === 'main' ? '1000' : '250';
  };
  return { raw: cellsOf(box).map(valueAt) };
}
const backend: Backend = { read: async (boxes) => boxes.map(blockOf), facts };

const children: NodeOutline[] = ['main', 'bus'].map((key) => ({ key, level: 'branch' }));
const branch: DimensionOutline = { key: 'branch', root: { key: 'all', level: 'root', children } };
const outline: CubeOutline = {
  key: 'loans',
  about: { name: { en: 'Loans' } },
  dimensions: [branch],
  measures: [{ key: 'loans' }],
  backend,
};

const states: State[] = ['prod'];
const sourceOf = (key: string, dataset: Dataset): Source => ({
  subject: 'own',
  key,
  runId: null,
  states,
  addedAt: null,
  load: async () => dataset,
});
const sources = [
  sourceOf('built', await buildDataset([outline])),
  sourceOf('made', handMade(backend)),
];
const used = new Set<string>();
const own: Provider = {
  list: async () => sources,
  record: (source: Source, use: Use) => void used.add(`${source.key}/${use.fact}`),
};

const log: Log = { warn: console.error, error: console.error };
const [model]: readonly Model[] = (await readModels(modelFile)).models;
const written = mkdtempSync(path.join(scratch, 'model-'));
await writeModel(model!, path.join(written, 'one.json'));
await writeBundle(model!, path.join(written, 'bundle'));
const { models } = await readModels(path.join(written, 'one.json'));

const database = new Database({ connectionString }, 'not_made_yet');
const hydra: HydraOptions = { cacheSize: 1000, usageLog: 'off', replicas: [] };
const star: StarOptions = { connection: database.connection, poolSize: 1, refreshMs: 1000 };
const options: GatewayOptions = {
  providers: [own, hydraProvider(database, log, hydra), starProvider(models, log, star)],
  states,
  lang: 'en',
  previewPassword: 'p',
  tokenSecret: 's',
  log,
  basePath: '/statistics',
  trustProxy: 0,
  answerCache: 0,
  liveCache: 0,
  maxBody: 9999,
  maxTokens: 999,
  maxDepth: 9,
  maxAliases: 9,
  maxCells: 999,
  maxObjects: 999,
  maxCpuTime: 5,
  statementTimeout: 5,
  rateLimit: 0,
};
const gateway: Gateway = createGateway(options);

const query = `{
  subjects { key }
  built: cube(path: "own/built") { name slice(by: { dimension: "branch" }) { values } }
  made: cube(path: "own/made") { cell { text } facts { total rows } }
}`;
const url = `http://localhost/statistics/graphql?${new URLSearchParams({ query })}`;
const answer: unknown = await (await gateway.fetch(new Request(url), '127.0.0.1')).json();
await gateway.close();
await database.close();
console.log(JSON.stringify({ answer, used: [...used].sort() }));
