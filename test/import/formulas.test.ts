import { buildClientSchema, getIntrospectionQuery } from 'graphql';
import { describe, expect, test } from 'vitest';
import { download, linesOf } from '../export/download.js';
import { compute, pick, series } from '../query/calculations/asking.js';
import { IN_YEAR, REGIONS, reports, show, summary, YEAR } from '../summary/reports.js';
import { careWith } from '../support/care.js';
import { kuutio, onSchema } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { basic, serving, statementsDuring } from '../support/gateway.js';
import { check } from './reading.js';

/** The lines that declare measures, from their keys and formulas. */
const declaring = (formulas: Record<string, string>, meta = '') => ({
  tree: Object.keys(formulas)
    .map((key) => `${key};measures;measure;leaf;urn:measure:${key}`)
    .join('\n'),
  meta:
    Object.entries(formulas)
      .map(([key, formula]) => `urn:measure:${key};formula;;${formula}\n`)
      .join('') + meta,
});
const FIRST_ADDED_LINE = careWith({})['meta.csv'].split('\n').length;

async function problems(files) {
  const { errors, warnings } = await check(folderWith(files));
  return { errors, warnings: warnings.filter((line) => line.includes('formula')) };
}

describe('check', () => {
  test('accepts formulas that use each other, levels, nodes and time', async () => {
    const lines = declaring({
      f: "share(Patients, 'Alue', 'region') + share(cost, 'area', 'root')",
      g: "growth(f) / at(rate_low, 'time', '2023') * at(f, 'area', '091')",
    });
    expect(await problems(careWith(lines))).toEqual({ errors: [], warnings: [] });
  });

  test.each([
    ['2 * patiants', 5, 'There is no measure "patiants". Did you mean "patients"?'],
    ['cost per patient', 6, 'Expected an operator or the end, but found "per".'],
    ['1 + f', 5, 'It depends on itself: "f" uses "f".'],
    [`${'1+'.repeat(200)}1`, 1, 'A formula may have 200 terms'],
    [
      "1 + share(cost, 'aera')",
      5,
      'Cube "fact_care" has no dimension "aera". Did you mean "area"?',
    ],
    [
      "abs(share(cost, 'area', 'regon'))",
      5,
      'Dimension "area" has no level "regon". Did you mean "region"?',
    ],
    [
      "at(cost, 'time', '2015')",
      1,
      'Dimension "time" has no node with the code or key or name "2015".',
    ],
    ["at(cost, 'measure', 'rate')", 1, 'Cube "fact_care" has no dimension "measure".'],
  ])('gives the file, line and position of a fault (%#)', async (f, character, problem) => {
    expect((await problems(careWith(declaring({ f })))).errors).toEqual([
      expect.stringContaining(
        `meta.csv line ${FIRST_ADDED_LINE}: the formula of "f", at character ${character}: ${problem}`,
      ),
    ]);
  });

  test('finds a cycle through several measures', async () => {
    const { errors } = await problems(careWith(declaring({ f: 'g', g: '1 + f' })));
    expect(errors).toEqual([
      expect.stringContaining('"f" uses "g" uses "f"'),
      expect.stringContaining('"g" uses "f" uses "g"'),
    ]);
  });

  test('refuses a function of time where no cube has time, and warns where only some lack it', async () => {
    const files = careWith(declaring({ f: 'change(cost)' }));
    const staff = { ...files, 'fact_staff.csv': 'area_key;measure_key;val\nfi;cost;7\n' };
    const problem = 'Cube "fact_staff" has no dimension whose nodes are periods.';
    expect(await problems(staff)).toEqual({
      errors: [],
      warnings: [expect.stringContaining(`${problem} It is empty in "fact_staff".`)],
    });
    expect((await problems({ ...staff, 'fact_care.csv': undefined })).errors).toEqual([
      expect.stringContaining(problem),
    ]);
  });

  test('is what `import` does too', async () => {
    await expect(serving({ 's/d': careWith(declaring({ f: 'cots' })) })).rejects.toThrow(
      'Did you mean "cost"?',
    );
  });
});

const valuesIn = async (api, path, measures, more = '', options?) =>
  (
    await api.data(
      `{ cube(path: "${path}") { slice(by: [${pick('measure', ...measures)}],
        where: [${pick('area', 'south')}, ${pick('time', 'y2024')}] ${more}) { values } } }`,
      options,
    )
  ).cube.slice.values;

describe('a measure with facts of its own', () => {
  test.each(['Persons treated, each counted once', 'Patients', "share(cost, 'sector')"])(
    'is served, and can be used, though its formula is "%s"',
    async (prose) => {
      const files = careWith(
        declaring({ f: '2 * patients' }, `urn:measure:patients;formula;;${prose}`),
      );
      expect(await problems(files)).toEqual({
        errors: [],
        warnings: [
          expect.stringMatching(/formula of "patients".* Only the measure's own facts are served/),
        ],
      });
      expect(await valuesIn(await serving({ 's/d': files }), 's/d', ['patients', 'f'])).toEqual([
        750, 1500,
      ]);
    },
  );

  test('keeps its figures and markers, and the formula fills the rest', async () => {
    const api = await serving({
      's/d': series({ 2022: 5, 2023: '..', 2024: '' }, 'urn:x;formula;;7'),
    });
    const { cube } = await api.data(
      '{ cube(path: "s/d") { slice(by: [{ dimension: "time" }]) { texts } } }',
    );
    expect(cube.slice.texts).toEqual(['5', '..', '7']);
  });
});

describe('a declared measure', async () => {
  const lines = declaring(
    { pct: '100 * more / previous(N)', more: 'change(N)' },
    `urn:measure:patients;code;;N
     urn:measure:pct;name;en;Growth
     urn:measure:pct;unit;;%
     urn:measure:pct;decimals;;1`,
  );
  const report = summary(YEAR + show('bar', `${REGIONS}${IN_YEAR}<measure>Growth</measure>`));
  const api = await reports({ report }, lines);

  test('is listed with its formula, and read in one statement', async () => {
    const { cube } = await api.data(
      '{ cube(path: "health/care") { measures { key unit formula } } }',
    );
    expect(cube.measures).toContainEqual({
      key: 'pct',
      unit: '%',
      formula: '100 * more / previous(N)',
    });
    const { result, statements } = await statementsDuring(() =>
      valuesIn(api, 'health/care', ['pct', 'more']),
    );
    expect(result).toEqual([25, 150]);
    expect(statements).toHaveLength(1);
  });

  test("means the same beside a request's measure that has the name of its input", async () => {
    expect(
      await valuesIn(api, 'health/care', ['more', 'f'], compute({ N: '1', f: 'more + N' })),
    ).toEqual([150, 151]);
  });

  test("is in the dataset's own schema", async () => {
    const options = { path: '/prod/en/health/care/graphql' };
    const { care } = await api.data(
      `{ care(area: { level: REGION }, time: { last: 1 }, orderBy: pct) {
        pct cells { pct { text formatted(decimals: 3) } } } }`,
      options,
    );
    expect(care).toEqual([
      { pct: 25, cells: { pct: { text: '25.0', formatted: '25.000' } } },
      { pct: expect.closeTo(23.81), cells: { pct: { text: '23.8', formatted: '23.810' } } },
    ]);
    const row: any = buildClientSchema(await api.data(getIntrospectionQuery(), options)).getType(
      'Care_Row',
    );
    expect(row.getFields().pct.description).toBe('Growth (%)\n\nFormula: 100 * more / previous(N)');
  });

  test('is in summaries, also those of a `deny` cube', async () => {
    const denied = await reports(
      { report },
      { ...lines, meta: `${lines.meta}\nurn:cube:care;deny;;1` },
    );
    for (const one of [api, denied]) {
      expect(await one.sketches('report')).toEqual([['north south', 'Growth: 23.8 25.0']]);
    }
  });

  test("is in tiku's URLs and in downloads", async () => {
    const url = (end) =>
      `/prod/en/health/care/fact_care.${end}?row=area-south.&column=time-y2024.&filter=measure-pct&search=id`;
    expect(Object.values((await (await api.fetch(url('json'))).json()).dataset.value)).toEqual([
      '25.0',
    ]);
    expect((await linesOf(await api.fetch(url('csv')))).at(-1)).toMatch(/South;.*25/);
    const query = `{ cube(path: "health/care") { slice(by: [${pick('measure', 'pct')}],
      where: [${pick('time', 'y2024')}]) { download(format: CSV) } } }`;
    expect((await linesOf(await download(api, query))).at(-1)).toMatch(/Growth.*25/);
  });

  test('survives `export` and `import`', async () => {
    const folder = folderWith();
    expect(
      (await kuutio(['export', 'health/care', folder, ...onSchema(api.database.schema)])).status,
    ).toBe(0);
    expect(await valuesIn(await serving({ 's/d': folder }), 's/d', ['pct', 'more'])).toEqual([
      25, 150,
    ]);
  });

  test('is empty, and hides its formula, where it names what is closed', async () => {
    const meta = `urn:measure:all;password;;some
      urn:measure:all;password;;all
      urn:measure:patients;password;;all
      urn:measure:cost;code;;patients
      urn:area:north;password;;all`;
    const closed = await serving({
      's/closed': careWith(declaring({ f: 'patients', g: "at(1, 'area', 'north')" }, meta)),
    });
    const as = (password) => ({ headers: basic(password) });
    expect(await valuesIn(closed, 's/closed', ['f', 'g'], '', as('all'))).toEqual([750, 1]);
    expect(await valuesIn(closed, 's/closed', ['f', 'g'], '', as('some'))).toEqual([null, null]);
    const { cube } = await closed.data(
      '{ cube(path: "s/closed") { measures { formula } } }',
      as('some'),
    );
    expect(cube.measures.filter(({ formula }) => formula)).toEqual([]);
  });
});
