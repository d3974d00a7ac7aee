import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, inject, test } from 'vitest';
import { fileWith } from '../import/reading.js';
import { gatewayOn, load, newDatabase } from '../support/gateway.js';
import { hasRelease, releasedSource } from './released.js';

/** For each dataset: the table that the release imports, its options, and the next table. */
const TABLES = {
  pairs: [
    'Area Code,Area,Year,Unit,Value,Flag\n7,North,2022,t,4,A\n9,South,2022,t,5,E\n',
    {},
    'Area Code,Area,Year,Unit,Value,Flag\n7,North,2023,t,6,A\n9,South,2023,t,7,E\n',
  ],
  figures: ['Town,Births,Deaths\nAlby,12,9\n', {}, 'Town,Births,Deaths\nAlby,12,8\nBorg,5,6\n'],
  options: [
    'id,Region,No,Town,Year,Loans,Fees,Mark\n1,East,01,Ash,2023,1,2,p\n2,East,02,Elm,2023,3,4,\n',
    {
      value: ['Loans,Fees'],
      ignore: ['id'],
      hierarchy: ['Region,Town'],
      label: ['No,Town'],
      statusColumn: 'Mark',
      sum: true,
    },
    'id,Region,No,Town,Year,Loans,Fees,Mark\n3,East,01,Ash,2024,5,6,p\n4,East,01,Ash,2024,7,8,p\n5,West,03,Oak,2024,1,1,\n',
  ],
  wide: [
    'Town,2022 in,2022 out,2023 in,2023 out\nAlby,1,2,3,4\n',
    { across: 'Year' },
    'Town,2023 in,2023 out,2024 in,2024 out\nAlby,3,4,5,6\n',
  ],
  months: [
    'Town,tammikuu 2022,tammikuu 2023\nAlby,1,2\n',
    {},
    'Town,tammikuu 2023,tammikuu 2024\nAlby,2,3\n',
  ],
  sexes: [
    'Town,Men,Women,All\nAlby,1,2,3\n',
    { value: ['Men,Women'], across: 'Sex', ignore: ['All'] },
    'Town,Men,Women,All\nAlby,4,5,9\n',
  ],
  measures: [
    'Town,What,n\nAlby,Births,1\nAlby,Deaths,2\n',
    { measureColumn: 'What' },
    'Town,What,n\nAlby,Births,3\nAlby,Deaths,4\n',
  ],
  sdmx: [
    'DATAFLOW,REF_AREA: Area,TIME_PERIOD,OBS_VALUE,OBS_STATUS,DECIMALS\nX,AA: North,2022,1,E,0\n',
    {},
    'DATAFLOW,REF_AREA: Area,TIME_PERIOD,OBS_VALUE,OBS_STATUS,DECIMALS\nX,AA: North,2023,2,E,0\n',
  ],
  bank: [
    'Country Name,Country Code,Indicator Name,Indicator Code,2021,2022\nTuvalu,TUV,People,POP,1,2\n',
    {},
    'Country Name,Country Code,Indicator Name,Indicator Code,2021,2022,2023\nTuvalu,TUV,People,POP,1,2,3\n',
  ],
  cyrillic: ['Город,Год,Жители\nТверь,2022,5\n', {}, 'Город,Год,Жители\nТверь,2023,6\n'],
  spaces: ['Town,Visits\nNorth\u00A0Cray,5\n', {}, 'Town,Visits\nNorth\u00A0Cray,6\n'],
} as const;

const IMPORT = `
  const [source, url, schema, jobs] = process.argv.slice(1);
  const from = (file) => import(source + '/' + file + '.ts');
  const [{ readDraft }, { importDraft }, { Report }, { Database }] = await Promise.all(
    ['import/read', 'import/import', 'import/report', 'sql/database'].map(from));
  const database = new Database({ connectionString: url }, schema);
  for (const [file, options] of JSON.parse(jobs)) {
    const [report, target] = [new Report(), { ...options, state: 'prod' }];
    const draft = await readDraft(file, options, report);
    const { runId } = await importDraft(async () => database, draft, target, report);
    if (!runId) throw new Error(report.lines().join());
  }
  await database.close();`;

describe.runIf(hasRelease)('a table that the release imported', () => {
  const database = newDatabase();
  const entries = Object.entries(TABLES);

  // The subject `expected` has what the release makes of the next table.
  beforeAll(async () => {
    const jobs = entries.flatMap(([key, [first, options, next]]) => [
      ...['bare', 'same'].map((subject) => [fileWith(first), { ...options, subject, key }]),
      [fileWith(next), { ...options, subject: 'expected', key }],
    ]);
    const where = [releasedSource(), inject('databaseUrl'), database.schema, JSON.stringify(jobs)];
    await promisify(execFile)(process.execPath, [
      '--import',
      'tsx',
      '--input-type=module',
      '-e',
      IMPORT,
      ...where,
    ]);
  });

  async function contentsOf(path) {
    const api = gatewayOn(database);
    const { cube } = await api.data(
      `{ cube(path: "${path}") { dimensions { key nodes { key code name level { key } } } measures { key } } }`,
    );
    const by = cube.dimensions.map(({ key, nodes }) => {
      const keys = (key === 'measure' ? cube.measures : nodes).map((node) => node.key);
      return `{ dimension: "${key}", keys: ${JSON.stringify(keys)} }`;
    });
    return [
      cube,
      await api.data(
        `{ cube(path: "${path}") { slice(by: [${by.join()}]) { cells { raw status } } } }`,
      ),
    ];
  }

  test.each(entries)(
    'has its next files read as the release would read them: %s',
    async (key, [, options, next]) => {
      const expected = await contentsOf(`expected/${key}`);
      const file = fileWith(next);
      for (const [subject, given] of [
        ['bare', {}],
        ['bare', {}],
        ['same', options],
        ['plain', { ...options, plain: true }],
      ] as const) {
        await load(database, `${subject}/${key}`, file, given);
        expect([subject, await contentsOf(`${subject}/${key}`)]).toEqual([subject, expected]);
      }
    },
  );
});
