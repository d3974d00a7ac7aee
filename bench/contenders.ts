import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { keyOf, writeCube, type MadeCube, type Sizes } from './cube.js';
import { kuutio, type Rig } from './rig.js';
import { startServer, type Server } from './server.js';

/** The keys that are asked for on each dimension. */
export type Slice = Readonly<Record<'area' | 'time' | 'age', readonly string[]>>;
export type Shape = readonly [areas: number, times: number, ages: number];

/** Gets and parses an answer. The function that it gives, which is not timed, lists the values. */
export type Contender = (slice: Slice) => Promise<() => (number | null)[]>;

/** Imports a made-up cube as `bench/NAME`, and gives its fact table. */
export async function publishCube(rig: Rig, name: string, cube: MadeCube): Promise<string> {
  const folder = path.join(rig.folder, name);
  await writeCube(folder, cube);
  const target = ['--as', `bench/${name}`, '--state', 'prod', '--database-url', rig.url];
  const { output } = await kuutio('import', folder, ...target);
  const table = `amor_prod.x${output}_fact_bench`;
  await rig.pool.query(`VACUUM ${table}`);
  await rig.pool.query('CHECKPOINT');
  return table;
}

export function drawSlice(sizes: Sizes, shape: Shape, random: () => number): Slice {
  const draw = (dimension: string, count: number): string[] => {
    const drawn = new Set<number>();
    while (drawn.size < count) drawn.add(Math.floor(random() * (sizes[dimension] ?? 0)));
    return [...drawn].sort((a, b) => a - b).map((index) => keyOf(sizes, dimension, index));
  };
  return { area: draw('area', shape[0]), time: draw('time', shape[1]), age: draw('age', shape[2]) };
}

/** Puts rows of three keys and a value in the slice's order. */
export function inOrder(slice: Slice, rows: readonly (readonly string[])[]): (number | null)[] {
  const values = new Map(rows.map((row) => [row.slice(0, 3).join(), Number(row[3])]));
  return slice.area.flatMap((area) =>
    slice.time.flatMap((time) =>
      slice.age.map((age) => values.get(`${area},${time},${age}`) ?? null),
    ),
  );
}

/** Hand-written statements, of which the quickest in each case is its baseline. */
export function baselines({ pool }: Rig, table: string): Record<string, Contender> {
  const list = (keys: readonly string[]): string => `('${keys.join("','")}')`;
  const filters = {
    IN: ({ area, time, age }: Slice) => ({
      where: `area_key IN ${list(area)} AND time_key IN ${list(time)} AND age_key IN ${list(age)}`,
      values: [],
    }),
    ANY: ({ area, time, age }: Slice) => ({
      where: 'area_key = ANY($1) AND time_key = ANY($2) AND age_key = ANY($3)',
      values: [area, time, age],
    }),
  };
  const contenders: Record<string, Contender> = {};
  for (const [name, filter] of Object.entries(filters)) {
    const select = async (columns: string, slice: Slice): Promise<any[][]> => {
      const { where, values } = filter(slice);
      const text = `SELECT ${columns} FROM ${table} WHERE ${where} AND measure_key = '1'`;
      return (await pool.query({ text, values, rowMode: 'array' })).rows;
    };
    contenders[`rows, ${name}`] = async (slice) => {
      const rows = await select('area_key, time_key, age_key, val::float8', slice);
      return () => inOrder(slice, rows);
    };
    contenders[`string_agg, ${name}`] = async (slice) => {
      const all = `string_agg(concat_ws(',', area_key, time_key, age_key, val), ';')`;
      const [[found] = []] = await select(all, slice);
      const rows = (found?.split(';') ?? []).map((line: string) => {
        const row: unknown[] = line.split(',');
        row[3] = Number(row[3]);
        return row;
      });
      return () => inOrder(slice, rows);
    };
  }
  return contenders;
}

const VARIABLES = '($area: [String!], $time: [String!], $age: [String!])';
const by = (dimension: string): string => `{ dimension: "${dimension}", keys: $${dimension} }`;

/** The ways to ask Kuutio for a slice of `bench/NAME`. */
export function forms(server: Server, name: string) {
  const sliced = (dimensions: string[], fields: string, read: (slice: any) => any[]): Contender => {
    const query = `query ${VARIABLES} { cube(path: "bench/${name}") {
      slice(by: [${dimensions.map(by).join()}]) { ${fields} } } }`;
    return async (slice) => {
      const { cube } = await server.ask(query, slice);
      return () => read(cube.slice);
    };
  };
  const typed = (fields: string): Contender => {
    const query = `query ${VARIABLES} {
      bench(area: { keys: $area }, time: { keys: $time }, age: { keys: $age }) { ${fields} } }`;
    return async (slice) => {
      const { bench } = await server.ask(query, slice, `/prod/en/bench/${name}/graphql`);
      return () => valuesOf(bench);
    };
  };
  const all = ['area', 'time', 'age'];
  const valuesOf = (cells: any[]): any[] => cells.map(({ value }) => value);
  const below = (cells: any[]): any[] => cells.flatMap(({ drill }) => drill);
  const AXES = 'axes { nodes { key } }';
  const nodes = all.map((key) => `${key}: node(dimension: "${key}") { key }`).join(' ');
  return {
    values: sliced(all, `${AXES} values`, ({ values }) => values),
    flat: sliced(all, `${AXES} cells { value }`, ({ cells }) => valuesOf(cells)),
    nested: sliced(
      ['area'],
      `cells { drill(by: ${by('time')}) { drill(by: ${by('age')}) { value } } }`,
      ({ cells }) => valuesOf(below(below(cells))),
    ),
    typed: typed('value: _n1'),
    flatWithNodes: sliced(all, `cells { ${nodes} value }`, ({ cells }) => valuesOf(cells)),
    typedWithNodes: typed('area { key } time { key } age { key } value: _n1'),
  };
}

const FIELDS = 'areaKey timeKey ageKey val';
const FILTER = '{ areaKey: { in: $area }, timeKey: { in: $time }, ageKey: { in: $age } }';
const POSTGRAPHILE = `query ${VARIABLES} { rows: allFactsList(filter: ${FILTER}) { ${FIELDS} } }`;
const PEERS = {
  'postgraphile-4': POSTGRAPHILE,
  'postgraphile-5': POSTGRAPHILE,
  cube: `query ${VARIABLES.replaceAll('!', '')} {
    rows: cube(limit: 1000000, where: { facts: ${FILTER} }) { facts { ${FIELDS} } } }`,
};

/** Installs the peers if need be, and starts them on a view of a fact table. */
export async function startPeers(
  rig: Rig,
  table: string,
): Promise<{ contenders: Record<string, Contender> } & AsyncDisposable> {
  await rig.pool.query(`CREATE SCHEMA peers; CREATE VIEW peers.facts AS
    SELECT area_key, time_key, age_key, val FROM ${table} WHERE measure_key = '1'`);
  const servers: Server[] = [];
  const contenders: Record<string, Contender> = {};
  for (const [name, query] of Object.entries(PEERS)) {
    const cwd = fileURLToPath(new URL(`peers/${name}`, import.meta.url));
    if (!existsSync(path.join(cwd, 'node_modules'))) {
      execSync('npm install --ignore-scripts --no-package-lock --loglevel=error', { cwd });
    }
    const server = await startServer(rig, path.join(cwd, 'server.cjs'));
    servers.push(server);
    contenders[name] = async (slice) => {
      const { rows } = await server.ask(query, slice);
      return () =>
        inOrder(
          slice,
          rows.map((row: any) => Object.values(row.facts ?? row)),
        );
    };
  }
  const stop = (server: Server) => server[Symbol.asyncDispose]();
  return {
    contenders,
    [Symbol.asyncDispose]: async () => void (await Promise.all(servers.map(stop))),
  };
}
