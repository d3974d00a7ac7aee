// Eight clients send the heaviest legal requests of every route, while one asks for 100 cells.
import { request } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import { drawSlice, forms, publishCube } from './contenders.js';
import { keyOf, MILLION, seeded } from './cube.js';
import { BIN, judge, median, timed, withRig } from './rig.js';
import { startServer } from './server.js';

const SECONDS = 120;
const CLIENTS = 8;
const WIDE = { area: 50_000, time: 4, age: 5 };
const LANGUAGES = ['en-US', 'en-GB', 'fi-FI', 'sv', 'sv-FI', 'de', 'fr', 'ja', 'pt-BR'];

const axes = (areas: number): string =>
  `by: [{ dimension: "area", first: ${areas} }, { dimension: "time" }, { dimension: "age" }]`;
const sliced = (areas: number, fields: string, args = ''): string =>
  `{ cube(path: "bench/million") { slice(${axes(areas)} ${args}) { ${fields} } } }`;
const wide = (fields: string): string => `{ cube(path: "bench/wide") { ${fields} } }`;
const times = (count: number, field: (at: number) => string): string =>
  Array.from({ length: count }, (_, at) => `a${at}: ${field(at)}`).join(' ');
const up = 'rollUp(dimension: "area") { value }';
const sums = `compute: [{ key: "s", formula: "cumulative(measure('1') / 7) / moving_mean(measure('1'), 12)" }]`;

const QUERIES = {
  values: sliced(200, 'values texts'),
  cells: sliced(200, 'cells { value text formatted status }'),
  rollUp: sliced(98, `cells { ${up} share(dimension: "area") }`),
  sorted: sliced(200, 'cells(order: DESC, omit: EMPTY) { value }'),
  drills: `{ cube(path: "bench/million") { cell { drill(by: { dimension: "area", first: 190 }) {
    drill(by: { dimension: "time" }) { drill(by: { dimension: "age" }) { value } } } } } }`,
  table: sliced(
    60,
    'table(omit: EMPTY, sortByColumn: 0) { rows { nodes { name } cells { value } } }',
  ),
  'tall table': sliced(200, 'table(omit: ZERO, sortByColumn: 0) { columns { key } }'),
  jsonStat: sliced(200, 'jsonStat'),
  formulas: sliced(60, 'values', sums),
  executor: sliced(110, 'cells { value measure { cube { key } } }'),
  'long alias': sliced(48, `cells { ${'x'.repeat(1000)}: value }`),
  nodes: wide(`dimension(key: "area") { ${times(25, () => 'nodes { key name code sid }')} }`),
  searches: wide(
    times(100, (at) => `nodes(select: { dimension: "area", search: "${at} x" }) { key }`),
  ),
  triples: '{ dataset(path: "bench/wide") { triples(first: 1000000) { ref predicate value } } }',
  pivot: wide(
    times(
      4,
      () =>
        `pivot(parameters: "search=id&row=area-${keyOf(WIDE, 'area', 0)}L") { rows { nodes { id name } } }`,
    ),
  ),
  catalogue: `{ ${times(20, (at) => `cubes(text: "area ${at}") { total }`)} }`,
  across: `{ across(measures: [{ cube: "bench/million", measure: "1" }, { cube: "bench/wide", measure: "1" }]
    by: [{ dimension: "area" }, { dimension: "age", first: 5 }]) { values } }`,
};

const level = (sizes: typeof WIDE | typeof MILLION, dimension: string): string =>
  `${dimension}-${keyOf(sizes, dimension, 0)}L`;
const tiku = (name: string, sizes: typeof MILLION, ending: string, more = ''): string =>
  `/prod/en/bench/${name}/fact_bench.${ending}?search=id&row=${level(sizes, 'area')}&row=${level(sizes, 'time')}${more}`;

interface Attack {
  readonly name: string;
  readonly path: string;
  readonly query?: string;
}

/** Sends a request and throws its answer away. Gives the status, or the code of its first error. */
function send(origin: string, { path, query }: Attack, lang: string): Promise<string> {
  const headers = {
    'content-type': 'application/json',
    'accept-language': lang,
    connection: 'close',
  };
  return new Promise((resolve, reject) => {
    request(origin + path, { method: query ? 'POST' : 'GET', headers }, (response) => {
      let start = '';
      response.on('data', (chunk: Buffer) => (start ||= chunk.toString('utf8', 0, 1000)));
      response.on('error', reject).on('end', () => {
        const code = /^{"errors".*?"code":"(\w+)"/.exec(start)?.[1];
        resolve(response.statusCode === 200 && code ? code : String(response.statusCode));
      });
    })
      .on('error', reject)
      .end(query && JSON.stringify({ query }));
  });
}

await withRig(async (rig) => {
  await publishCube(rig, 'million', { sizes: MILLION, hasMeaning: true });
  await publishCube(rig, 'wide', { sizes: WIDE, languages: ['fi', 'sv', 'en'] });
  await using server = await startServer(
    rig,
    '--max-old-space-size=1024',
    BIN,
    'serve',
    '--port',
    '0',
    '--log-level',
    'warn',
  );
  const link = async (of: string, format: string): Promise<Attack> => {
    const field = `download(format: ${format})`;
    const { slice } = (await server.ask(sliced(200, of === 'table' ? `table { ${field} }` : field)))
      .cube;
    return { name: `${of} as ${format}`, path: `/${(slice.table ?? slice).download}` };
  };
  const attacks: Attack[] = [
    ...Object.entries(QUERIES).map(([name, query]) => ({ name, query, path: '/graphql' })),
    {
      name: 'typed rows',
      path: '/prod/en/bench/million/graphql',
      query: '{ bench(area: {}, time: {}, age: {}, orderBy: _n1) { _n1 } }',
    },
    ...(await Promise.all(
      ['CSV', 'ANNOTATED_CSV', 'XLSX', 'JSON_STAT', 'PARQUET', 'TURTLE'].map((format) =>
        link('slice', format),
      ),
    )),
    await link('table', 'CSV'),
    {
      name: 'tiku CSV',
      path: tiku('million', MILLION, 'csv', `&row=${level(MILLION, 'age')}&fo=1`),
    },
    {
      name: 'tiku JSON',
      path: tiku('million', MILLION, 'json', `&column=${level(MILLION, 'age')}&sort=c0`),
    },
    { name: 'tiku trees', path: '/prod/en/bench/wide/fact_bench.dimensions.json' },
    { name: 'metadata as Turtle', path: '/prod/en/bench/wide.ttl' },
    { name: 'cube as CSV', path: '/prod/en/bench/million/fact_bench/cells.csv' },
    { name: 'cube as Parquet', path: '/prod/en/bench/million/fact_bench/cells.parquet' },
    { name: 'DCAT', path: '/catalogue.ttl' },
    { name: 'page', path: '/prod/en/bench/wide/fact_bench' },
  ];

  const random = seeded(16);
  const askSmall = () => forms(server, 'million').values(drawSlice(MILLION, [5, 5, 4], random));
  await askSmall();
  const end = performance.now() + SECONDS * 1000;
  const outcomes = new Map(attacks.map(({ name }) => [name, [] as string[]]));
  // What is turned away is sent again, so that every kind of request gets to do its work.
  const queue = [...attacks];
  async function attack(): Promise<void> {
    while (performance.now() < end) {
      if (queue.length === 0) queue.push(...attacks);
      const one = queue.shift();
      const outcome = await send(
        server.origin,
        one,
        LANGUAGES[Math.floor(random() * LANGUAGES.length)],
      );
      outcomes.get(one.name).push(outcome);
      if (outcome === '503') queue.unshift(one);
    }
  }
  const waits: number[] = [];
  let isOver = false;
  const load = Promise.all(Array.from({ length: CLIENTS }, attack)).finally(() => (isOver = true));
  while (!isOver) {
    waits.push((await timed(askSmall)).ms);
    await setTimeout(20);
  }
  await load;

  for (const [name, all] of outcomes) {
    const counts = [...new Set(all)].map(
      (one) => `${all.filter((other) => other === one).length} × ${one}`,
    );
    console.log(`  ${name.padEnd(24)}${counts.join(', ')}`);
  }
  console.log(`Peak memory: ${server.peakMegabytes().toFixed(0)} MB`);
  console.log(`The median of ${waits.length} small requests: ${median(waits).toFixed(1)} ms`);
  judge('The slowest of them', Math.max(...waits), ' ms', 500);
  const unexpected = [...outcomes.values()].flat().filter((one) => !['200', '503'].includes(one));
  judge(
    'Heavy requests that were neither answered nor told to come back',
    unexpected.length,
    '',
    0,
  );
});
