// A whole statistical office: its sync, searches and pages on a new gateway, and a small slice.
// KUUTIO_BENCH_TABLES sets its size.
import { seeded } from './cube.js';
import { TOWNS, type OfficeTable } from './office-files.js';
import { judge, median, timed, withRig, type Rig } from './rig.js';
import { startKuutio, type Server } from './server.js';
import { measureSync, syncOffice } from './sync.js';

const [STARTS, ROUNDS, SLICES] = [3, 15, 1000];

const CUBE = `path name description updatedAt locked tableId sourceUpdated dimensionNames
  periodRange { first { iso } last { iso } }`;
const SEARCH = `query ($text: String) { cubes(text: $text) { total subjects { subject { name } count }
  hits { cube { ${CUBE} } matches { kind text dimension key } } } }`;
const PAGE = `query ($offset: Int) { cubes(offset: $offset) { total subjects { subject { name } count }
  cubes { ${CUBE} } } }`;
const BY_NAME = `query ($text: String!) { search(text: $text) {
  ... on Cube { path name } ... on Measure { name cube { path } } } }`;
const RESULTS = `query ($text: String!) { searchPage(text: $text) { total subjects { subject { name } count }
  results { cube { ${CUBE} dataset { topics { name } } } matches { kind text dimensionName key } } } }`;
const SUBJECT = `query ($key: String!, $offset: Int) { subject(key: $key) { allTopics { keys name datasetCount }
  datasets(first: 20, offset: $offset) { name topics { name } cubes { ${CUBE} } summaries { name } } } }`;
const SLICE = `query ($path: String!, $from: String) { cube(path: $path) {
  slice(by: [{ dimension: "area", from: $from, first: 25 }, { dimension: "time" }],
    where: [{ dimension: "DIMENSION", first: 1 }]) { values } } }`;

function check(isRight: boolean, what: string): void {
  if (!isRight) throw new Error(`Wrong answer for ${what}`);
}

/** Each asks something that the gateway has not been asked, and checks the answer. */
function casesOf(tables: readonly OfficeTable[]) {
  const finds = (textOf: (table: OfficeTable) => string) => async (server: Server, at: number) => {
    const text = textOf(tables[at]!);
    const { cubes } = await server.ask(SEARCH, { text });
    check(cubes.hits.length > 0 && cubes.hits.every((hit) => hit.matches.length > 0), text);
    return cubes;
  };
  const thing = ({ title }: OfficeTable) => title.en.split(' by ')[0]!.split(' ').at(-1)!;
  return {
    "A search for a town's name": finds(({ town }) => town),
    'A search for a town and a word of the title': finds(
      (table) => `${table.town} ${thing(table)}`,
    ),
    'A search with a typing error': finds(({ town }) => `${town.slice(0, 2)}q${town.slice(2)}`),
    'A search for a word that every table has': async (server: Server, at: number) => {
      // Spaces keep the answer from coming out of the cache.
      const { total } = await finds(() => `area${' '.repeat(at % 100)}`)(server, at);
      check(total === tables.length, 'area');
    },
    "A search for a table's number": async (server: Server, at: number) => {
      const { hits } = await finds(({ id }) => id)(server, at);
      check(hits[0].cube.path.startsWith(`${tables[at]!.dataset}/`), tables[at]!.id);
    },
    '`search`': async (server: Server, at: number) => {
      const text = `${thing(tables[at]!)} ${tables[at]!.town}`;
      check((await server.ask(BY_NAME, { text })).search.length > 0, text);
    },
    '`searchPage`': async (server: Server, at: number) => {
      const text = `${thing(tables[at]!)} ${tables[at]!.town}`;
      check((await server.ask(RESULTS, { text })).searchPage.results.length > 0, text);
    },
    "A subject's page": async (server: Server, at: number) => {
      const [key] = tables[at]!.dataset.split('/');
      const offset = Math.floor(at / 40);
      check((await server.ask(SUBJECT, { key, offset })).subject.allTopics.length > 0, key!);
    },
    'A page of the catalogue': async (server: Server, offset: number) => {
      const { cubes } = await server.ask(PAGE, { offset });
      check(cubes.total === tables.length && cubes.cubes.length > 0, `offset ${offset}`);
    },
    "The HTML of a table's page": async (server: Server, at: number) => {
      const { dataset } = tables[at]!;
      const cube = `fact_${dataset.split('/')[1]!.replace(/\W/g, '_')}`;
      const html = await (await fetch(`${server.origin}/prod/en/${dataset}/${cube}`)).text();
      check(html.includes('"@type":"Dataset"'), `the page of ${dataset}`);
    },
  };
}

async function measureSearches(rig: Rig, tables: readonly OfficeTable[]): Promise<void> {
  const cases = Object.entries(casesOf(tables));
  const times = new Map(cases.map(([name]) => [name, [] as number[]]));
  const [firsts, peaks] = [[] as number[], [] as number[]];
  let asked = 0;
  for (let start = 0; start < STARTS; start++) {
    await using server = await startKuutio(rig, '--schema', 'office');
    for (let round = 0; round < ROUNDS; round++) {
      for (const [name, ask] of cases) {
        const { ms } = await timed(() => ask(server, (asked++ * 37) % tables.length));
        if (firsts.length === start) firsts.push(ms);
        times.get(name)!.push(ms);
      }
    }
    peaks.push(server.peakMegabytes());
  }
  console.log(`The medians of the first ${ROUNDS} of each kind, on ${STARTS} new gateways:`);
  for (const [name, all] of times) judge(name, median(all), ' ms', 100);
  console.log(`The very first request of a gateway: ${median(firsts).toFixed(0)} ms`);
  judge("A gateway's peak memory", Math.max(...peaks), ' MB', 300);
}

/** The first table is the same in an office of any size. */
async function measureSlices(rig: Rig): Promise<void> {
  const [table] = (await syncOffice(rig, 'ten', 10)).tables;
  const query = SLICE.replace('DIMENSION', / and (\w+),/.exec(table!.title.en)![1]!);
  await using few = await startKuutio(rig, '--schema', 'ten', '--answer-cache', '0');
  await using many = await startKuutio(rig, '--schema', 'office', '--answer-cache', '0');
  const times: [number[], number[]] = [[], []];
  const random = seeded(5);
  for (let round = -200; round < SLICES; round++) {
    const town = (TOWNS.indexOf(table!.town) + Math.floor(random() * 100)) % TOWNS.length;
    const variables = { path: table!.dataset, from: `K${1000 + town}` };
    for (const at of round % 2 ? [0, 1] : [1, 0]) {
      const { ms, result } = await timed(() => [few, many][at]!.ask(query, variables));
      check(result.cube.slice.values.filter(Number.isFinite).length === 75, 'a slice');
      if (round >= 0) times[at]!.push(ms);
    }
  }
  const [withFew, withMany] = times.map(median) as [number, number];
  console.log(
    `A slice of 75 cells: ${withMany.toFixed(2)} ms, and ${withFew.toFixed(2)} ms among ten tables`,
  );
  judge('The slice against its time with ten tables', withMany / withFew, '×', 1.2);
}

await withRig(async (rig) => {
  const tables = await measureSync(rig, 'office');
  await measureSearches(rig, tables);
  await measureSlices(rig);
});
