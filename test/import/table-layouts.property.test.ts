import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvLine } from '../../src/import/text/csv.js';
import { fileWith } from './reading.js';
import { parsed, readingOf } from './table-reading.js';
import { workbookOf } from './workbook.js';

const RUNS = { seed: 1, numRuns: Number(process.env.KUUTIO_TEST_RUNS ?? 200) };

const some = (items, minLength) => fc.shuffledSubarray<string>(items, { minLength });

/** Towns by crops by periods, with one to three measures. */
const cubes = fc.record({
  towns: some(['Alby', 'Borg', 'North Cray', 'Dälen', 'Elm, Upper'], 2),
  crops: some(['Oats', 'Rye', 'Spring wheat'], 2),
  periods: fc.constantFrom(
    ['2021', '2022', '2023'],
    ['2023Q4', '2024Q1'],
    ['2024-01', '2024-02', '2024-03'],
  ),
  measures: some(['Harvest', 'Sown land', 'Price'], 1),
  seed: fc.integer({ min: 1, max: 1e6 }),
  hasDecimals: fc.boolean(),
  hasMarkers: fc.boolean(),
});

const layouts = fc.record({
  form: fc.constantFrom(
    'long',
    'values first',
    'measure column',
    'wide',
    'two rows',
    'two rows, blank',
  ),
  codes: fc.constantFrom('none', 'before', 'after', 'colon'),
  hasFlags: fc.boolean(),
  givesTownsOnce: fc.boolean(),
  hasSource: fc.boolean(),
  hasTitle: fc.boolean(),
  hasFootnotes: fc.boolean(),
  file: fc.constantFrom(',', ';', '\t', 'xlsx'),
});

/** The cube's cells as `[value, flag]`, by their town, crop, period and measure. */
function cellsOf({ towns, crops, periods, measures, seed, hasDecimals, hasMarkers }, hasFlags) {
  let state = seed;
  const random = (below) => (state = (state * 48_271) % 2_147_483_647) % below;
  const cells = new Map<string, string[]>();
  for (const town of towns)
    for (const crop of crops)
      for (const period of periods)
        for (const measure of measures) {
          const figure = `${random(900)}${hasDecimals ? `.${1 + random(9)}` : ''}`;
          const value = hasMarkers && random(8) === 0 ? '..' : figure;
          cells.set([town, crop, period, measure].join('|'), [
            value,
            hasFlags ? ['', 'e', 'p'][random(3)] : '',
          ]);
        }
  return cells;
}

function rowsOf({ towns, crops, periods, measures }, layout, cells) {
  const { form, codes, hasFlags, hasSource } = layout;
  const isWide = /wide|two rows/.test(form);
  const coded = (code, name) =>
    ({
      none: [name],
      before: [code, name],
      after: [name, code],
      colon: [name === 'Town' ? name : `${code}: ${name}`],
    })[codes];
  const stubHeader = [...coded('Town code', 'Town'), 'Crop', ...(hasSource ? ['Source'] : [])];
  const stubs = towns.flatMap((town, at) =>
    crops.map((crop, row) => {
      const isLeftOut = layout.givesTownsOnce && isWide && row > 0;
      const own = coded(`0${at + 1}`, town).map((text) => (isLeftOut ? '' : text));
      return {
        key: `${town}|${crop}`,
        texts: [...own, crop, ...(hasSource ? [`Survey of ${crop}`] : [])],
      };
    }),
  );
  const cell = (...key) => cells.get(key.join('|')).slice(0, hasFlags ? 2 : 1);
  const flagged = (name, flag) => (hasFlags ? [name, flag] : [name]);
  const combinations = periods.flatMap((period) => measures.map((measure) => [period, measure]));
  if (form === 'measure column') {
    const rows = stubs.flatMap(({ key, texts }) =>
      combinations.map((both) => [...texts, ...both, ...cell(key, ...both)]),
    );
    return [[...stubHeader, 'Period', 'Measure', ...flagged('Value', 'Flag')], ...rows];
  }
  if (!isWide) {
    const ordered = (labels, values) =>
      form === 'long' ? [...labels, ...values] : [...values, ...labels];
    const rows = stubs.flatMap(({ key, texts }) =>
      periods.map((period) =>
        ordered(
          [...texts, period],
          measures.flatMap((one) => cell(key, period, one)),
        ),
      ),
    );
    return [
      ordered(
        [...stubHeader, 'Period'],
        measures.flatMap((one) => flagged(one, `${one} flag`)),
      ),
      ...rows,
    ];
  }
  const body = stubs.map(({ key, texts }) => [
    ...texts,
    ...combinations.flatMap((both) => cell(key, ...both)),
  ]);
  if (form === 'wide')
    return [
      [...stubHeader, ...combinations.flatMap((both) => flagged(both.join(' '), ''))],
      ...body,
    ];
  const upper = combinations.flatMap(([period, measure]) =>
    flagged(form === 'two rows' || measure === measures[0] ? period : '', ''),
  );
  return [
    [...stubHeader.map(() => ''), ...upper],
    [...stubHeader, ...combinations.flatMap(([, measure]) => flagged(measure, ''))],
    ...body,
  ];
}

function fileOf(table, { hasTitle, hasFootnotes, file }) {
  const rows = [
    ...(hasTitle ? [['Harvests of the lake district'], ['Updated:', '2024-05-01'], []] : []),
    ...table,
    ...(hasFootnotes ? [[], ['Source: made up'], ['1) Not all farms answered.']] : []),
  ];
  const stored = (text) =>
    text === '' ? null : /^(0|[1-9]\d*)(\.\d+)?$/.test(text) ? Number(text) : text;
  if (file === 'xlsx') return workbookOf({ Data: rows.map((cells) => cells.map(stored)) });
  const written = (text) => (file === ';' ? text.replace(/^(\d+)\.(\d)$/, '$1,$2') : text);
  return rows.map((cells) => csvLine(cells.map(written), file)).join('');
}

test('a cube is read back from any layout, with no options and with those shown', async () => {
  const property = fc.asyncProperty(cubes, layouts, async (cube, layout) => {
    const cells = cellsOf(cube, layout.hasFlags);
    const file = fileWith(fileOf(rowsOf(cube, layout, cells), layout));
    const found = await readingOf(file);
    const read = Object.entries(found.cells).map(([key, text]) => [key, text.replace(',', '.')]);
    expect({ errors: found.errors, cells: Object.fromEntries(read) }).toEqual({
      errors: [],
      cells: Object.fromEntries([...cells].map(([key, texts]) => [key, texts.join(' ').trim()])),
    });
    expect(await readingOf(file, parsed(found.options))).toMatchObject({
      shape: found.shape,
      cells: found.cells,
      warnings: [],
    });
  });
  await fc.assert(property, RUNS);
});
