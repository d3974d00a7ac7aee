// Related tables in an office whose tables all have municipalities. The cards are made in memory,
// since nothing else is read. KUUTIO_BENCH_TABLES sets the office's size.
import { createGateway, type DatasetVersion } from '../src/index.js';
import type { IndexCard } from '../src/model/catalogue-index.js';
import { conceptHash, packConcepts } from '../src/model/concept-sets.js';
import { keepInMemory } from '../src/providers/index/in-memory.js';
import { OFFICE_TABLES, TOWNS } from './office-files.js';
import { judge, median, timed } from './rig.js';

const [OWN_TOWNS, ROUNDS] = [300, 30];
const HASHES = TOWNS.map((town) => conceptHash(`urn:town:${town}`));

function cardOf(towns: readonly number[]): IndexCard {
  return {
    languages: ['en'],
    nodePasswords: [],
    documents: [],
    cubes: [{ key: 'fact', about: [], features: [], passwords: [], denied: false }],
    sections: [],
    measures: [],
    dimensions: [[{ key: 'area', names: [] }]],
    conceptSets: [{ cubes: [0], dimension: 'area', packed: packConcepts(towns) }],
  };
}

async function measure(what: string, townsOf: (table: number) => number[]): Promise<void> {
  const indexes = new Map(
    Array.from({ length: OFFICE_TABLES }, (_, at) => {
      const version: DatasetVersion = {
        subject: `s${at % 16}`,
        key: `t${at}`,
        runId: String(at),
        states: ['prod'],
        addedAt: new Date(at),
        load: () => Promise.reject(new Error('A dataset was loaded.')),
      };
      return [version, keepInMemory({ card: cardOf(townsOf(at)), contents: [], concepts: [] })];
    }),
  );
  const versions = Object.freeze([...indexes.keys()]);
  const indexesOf = (asked: readonly DatasetVersion[]) =>
    new Map(asked.map((version) => [version, indexes.get(version) ?? null]));
  const gateway = createGateway({ providers: [{ list: async () => versions, indexesOf }] });
  const [times, started] = [[] as number[], process.cpuUsage()];
  for (let at = 0; at < ROUNDS; at++) {
    const query = `{ dataset(path: "s${at % 16}/t${at}") { cubes { related(first: 6) { shared { count } } } } }`;
    const request = new Request(`http://kuutio.test/graphql?query=${encodeURIComponent(query)}`);
    const { ms, result } = await timed(async () => (await gateway.fetch(request)).json());
    if (result.data?.dataset.cubes[0].related?.length !== 6)
      throw new Error(JSON.stringify(result));
    times.push(ms);
  }
  const cpu = process.cpuUsage(started).user / 1000 / ROUNDS;
  judge(`${what} (${cpu.toFixed(0)} ms of CPU on average)`, median(times), ' ms', 100);
  await gateway.close();
}

console.log(`Six related tables among ${OFFICE_TABLES}, each with about ${OWN_TOWNS} towns:`);
await measure('All have the same list', () => HASHES.slice(0, OWN_TOWNS));
await measure('No two have the same list', (at) => [
  ...HASHES.slice(at % 50, (at % 50) + OWN_TOWNS),
  conceptHash(`urn:own:${at}`),
]);
