// Moves, formulas and rankings on a million facts, against hand-written SQL with the same figures.
import { baselines, drawSlice, inOrder, publishCube } from './contenders.js';
import type { Contender, Slice } from './contenders.js';
import { keyOf, MILLION, seeded } from './cube.js';
import { best, race, show } from './race.js';
import { judge, timed, withRig } from './rig.js';
import { startKuutio, type Server } from './server.js';

const DIMENSIONS = ['area', 'time', 'age'] as const;
const ROOT = keyOf(MILLION, 'area', -1);
const random = seeded(15);

/** Twenty months in a row, as a client asks for a series, with a year of others before them. */
function nextSlice(): Slice {
  const start = 12 + Math.floor(random() * 68);
  const time = Array.from({ length: 20 }, (_, at) => keyOf(MILLION, 'time', start + at));
  return { ...drawSlice(MILLION, [25, 1, 20], random), time };
}

const earlier = (key: string, months: number): string => String(Number(key) - months);
const withEarlier = ({ time }: Slice, months: number): string[] => [
  ...new Set([...time.map((key) => earlier(key, months)), ...time]),
];

function kuutio(
  server: Server,
  args: string,
  fields: string,
  read: (slice: any) => any[],
): Contender {
  const by = DIMENSIONS.map((key) => `{ dimension: "${key}", keys: $${key} }`).join();
  const query = `query ($area: [String!], $time: [String!], $age: [String!]) {
    cube(path: "bench/million") { slice(by: [${by}] ${args}) { axes { nodes { key } } ${fields} } } }`;
  return async (slice) => {
    const { cube } = await server.ask(query, slice);
    return () => read(cube.slice);
  };
}

await withRig(async (rig) => {
  const table = await publishCube(rig, 'million', { sizes: MILLION, hasMeaning: true });
  const WHERE = `area_key = ANY($1) AND time_key = ANY($2) AND age_key = ANY($3) AND measure_key = '1'`;
  const rows = async (text: string, ...values: unknown[]): Promise<any[][]> =>
    (await rig.pool.query({ text, values, rowMode: 'array' })).rows;

  /** The plain statements of `slices` on a wider slice, with the arithmetic left to the client. */
  const plain = (
    widen: (slice: Slice) => Slice,
    make: (at: (...keys: string[]) => number, ...keys: string[]) => number[],
  ) =>
    Object.fromEntries(
      Object.entries(baselines(rig, table)).map(([name, run]): [string, Contender] => [
        name,
        async (slice) => {
          const wide = widen(slice);
          const list = await run(wide);
          return () => {
            const values = list();
            const at = (...keys: string[]): number =>
              values[
                DIMENSIONS.reduce(
                  (sum, one, d) => sum * wide[one].length + wide[one].indexOf(keys[d]),
                  0,
                )
              ];
            return slice.area.flatMap((a) =>
              slice.time.flatMap((t) => slice.age.flatMap((g) => make(at, a, t, g))),
            );
          };
        },
      ]),
    );

  async function compare(
    title: string,
    sql: Record<string, Contender>,
    Kuutio: Contender,
    most: number,
    rounds = 90,
    next = nextSlice,
  ) {
    const ms = await race({ ...sql, Kuutio }, rounds, next);
    show(title, ms);
    judge('Against the baseline', ms.Kuutio / best(ms, sql), '×', most);
  }

  {
    await using server = await startKuutio(rig, '--answer-cache', '0');
    await compare(
      '10,000 cells with value and formatted',
      plain(
        (slice) => slice,
        (at, ...keys) => [at(...keys), at(...keys)],
      ),
      kuutio(server, '', 'cells { value formatted }', ({ cells }) =>
        cells.flatMap((cell) => [cell.value, Number(cell.formatted.replaceAll(',', ''))]),
      ),
      1.8,
    );
    await compare(
      '10,000 cells with value and share',
      plain(
        (slice) => ({ ...slice, area: [ROOT, ...slice.area] }),
        (at, a, t, g) => [at(a, t, g), at(a, t, g) / at(ROOT, t, g)],
      ),
      kuutio(server, '', 'cells { value share(dimension: "area") }', ({ cells }) =>
        cells.flatMap((cell) => [cell.value, cell.share]),
      ),
      2,
    );
    await compare(
      '10,000 cells with value and shift { value }',
      plain(
        (slice) => ({ ...slice, time: withEarlier(slice, 1) }),
        (at, a, t, g) => [at(a, t, g), at(a, earlier(t, 1), g)],
      ),
      kuutio(server, '', 'cells { value shift { value } }', ({ cells }) =>
        cells.flatMap((cell) => [cell.value, cell.shift.value]),
      ),
      2,
    );

    const growth = (columns: string): string => `SELECT ${columns} FROM (
      SELECT area_key, time_key, age_key, val::float8 / nullif(lag(val::float8, 12)
        OVER (PARTITION BY area_key, age_key ORDER BY time_key COLLATE "C"), 0) - 1 AS growth
      FROM ${table} WHERE ${WHERE}) g WHERE time_key = ANY($4)`;
    const window =
      (columns: string, read: (found: any[][]) => any[][]): Contender =>
      async (slice) => {
        const found = read(
          await rows(growth(columns), slice.area, withEarlier(slice, 12), slice.age, slice.time),
        );
        return () =>
          inOrder(
            slice,
            found.filter((row) => row[3] != null),
          );
      };
    await compare(
      '10,000 values of growth(x, 1, "year")',
      {
        'window, rows': window('area_key, time_key, age_key, growth', (found) => found),
        'window, string_agg': window(
          `string_agg(concat_ws(',', area_key, time_key, age_key, growth), ';')`,
          ([[all]]) =>
            all
              .split(';')
              .map((line: string) =>
                line.split(',').map((field, at) => (at < 3 ? field : Number(field))),
              ),
        ),
      },
      kuutio(
        server,
        `compute: [{ key: "g", formula: "growth(measure('1'), 1, 'year')" }]`,
        'values',
        ({ values }) => values,
      ),
      1.3,
    );

    const whole = (): Slice => drawSlice(MILLION, [200, 100, 50], random);
    const largest =
      (where: string, values: (slice: Slice) => unknown[]): Contender =>
      async (slice) => {
        const found = await rows(
          `SELECT area_key, time_key, age_key, val::float8 AS value FROM ${table}
        WHERE ${where} ORDER BY value DESC LIMIT 10`,
          ...values(slice),
        );
        return () => found.map((row) => row[3]);
      };
    const ranking = {
      'all but totals': largest('area_key <> $1', () => [ROOT]),
      ANY: largest(WHERE, ({ area, time, age }) => [area, time, age]),
    };
    const tenCells = 'cells(order: DESC, first: 10) { value nodes { key } }';
    await compare(
      'The top 10 of a million cells',
      ranking,
      kuutio(server, '', tenCells, ({ cells }) => cells.map(({ value }) => value)),
      2,
      21,
      whole,
    );
  }

  await using server = await startKuutio(rig);
  const fields = 'cells { rollUp(dimension: "area") { value } share(dimension: "area") }';
  const large = kuutio(server, '', fields, ({ cells }) => cells.map(({ share }) => share));
  const { ms, result } = await timed(() => large(drawSlice(MILLION, [98, 100, 50], random)));
  console.log(`\n${result().length} cells with rollUp { value } and share: ${ms.toFixed(0)} ms`);
  judge('Peak memory', server.peakMegabytes(), ' MB', 500);
});
