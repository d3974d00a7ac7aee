import { describe, expect, test } from 'vitest';
import { statementsDuring } from '../support/gateway.js';
import { IN_YEAR, info, REGIONS, reports, select, show, summary, TOWNS, YEAR } from './reports.js';

const YEARS = '<dim>time</dim><stage>year</stage>';
const table = (body, own = '') => show('table', body, { own });
const total = (level, how = 'yes') => `<dim total="${how}">area</dim><stage>${level}</stage>`;
const text = (id, group = '') => show('info', '', { own: `id="${id}" group="${group}"` });

const api = await reports({
  charts: summary(
    YEAR +
      select('what', 'measure', '<item>Cost</item>') +
      show(
        'LINE',
        `<dimMulti>area</dimMulti><itemMulti>South</itemMulti><itemMulti>Oulu</itemMulti>${YEARS}`,
      ) +
      show(
        'bar',
        `${REGIONS}<measureref>what</measureref><folder>rates</folder><measure>patients</measure>${IN_YEAR}`,
      ) +
      show('pie', `<dim>area</dim><set>South</set><item>Åland</item>${IN_YEAR}`) +
      show('radar', '<dim>time</dim>') +
      show('gauge', `<filterref>what</filterref>${IN_YEAR}`),
  ),
  arranged: summary(
    YEAR +
      ['yes', 'empty', 'zero', 'no']
        .map((how) =>
          show('bar', `${TOWNS}<dimMulti>time</dimMulti><stageMulti>year</stageMulti>`, {
            own: `suppression="${how}"`,
          }),
        )
        .join('') +
      show('bar', TOWNS + IN_YEAR, { type: 'sort="DESC"', own: 'suppression="zero"' }) +
      show('bar', total('region') + IN_YEAR, { type: 'sort="desc"' }),
  ),
  options: summary(
    show('bar', `${REGIONS}<emphasize>South</emphasize>`, {
      type: 'orientation="horizontal" multi="stack100" min="-1,5" max="100" palette="GreenYellowRed" legendless="non-emphasized"',
    }) + show('pie', REGIONS, { type: 'min="low" legendless="yes"' }),
  ),
  extras: summary(
    YEAR +
      show(
        'bar',
        `<dim>area</dim><item>South</item><item>Whole country</item><measure>Patients</measure><measure>Rate</measure><widthmeasure>Cost</widthmeasure>${IN_YEAR}`,
        { type: 'ci="yes" n="yes" sort="desc"' },
      ) +
      show('bar', `<measure>Rate</measure>${IN_YEAR}`),
  ),
  tables: summary(
    YEAR +
      table(
        `<rowsMulti>${total('town')}</rowsMulti><rows>${total('region')}</rows><columns>${YEARS}</columns>`,
        'suppression="empty"',
      ) +
      table(
        `<rows>${total('region')}<stage>town</stage></rows><columns><measure>Rate</measure><measure>Patients</measure></columns><columnsMulti><dim>time</dim></columnsMulti>${IN_YEAR}`,
      ) +
      table(`<rows>${total('town')}</rows>${IN_YEAR}`) +
      table(
        `<rows><dim>measure</dim><stage>folder</stage></rows><rowsMulti><dim>measure</dim><stage>leaf</stage></rowsMulti><columns>${REGIONS}</columns>${IN_YEAR}`,
      ),
  ),
  styled: summary(
    YEAR +
      table(
        `<rows alignall="center">${total('region', 'highlight')}</rows><columns aligndata="left" alignheader="right"><measure>Rate</measure></columns>${IN_YEAR}`,
        'highlight="negatives"',
      ) +
      table(`<rows>${TOWNS}</rows>${IN_YEAR}`, 'highlight="zeros"'),
  ),
  broken: summary(
    select('lost', 'aera') +
      select('area', 'area') +
      [
        show('bra'),
        '<presentation/>',
        show('bar', '<dim>aera</dim>'),
        show('bar', '<dim>area</dim><stage>towns</stage>'),
        show('bar', '<dim>area</dim><item>Helsnki</item>'),
        show('bar', '<measure>Pateints</measure>'),
        show('bar', '<filterref>are</filterref>'),
        show('bar', '<filterref>lost</filterref>'),
        show('bar', '<measureref>area</measureref>'),
        show('bar', `${REGIONS}<emphasize>Soth</emphasize>`),
        show('bar', '<stage>town</stage>'),
        table(`<rows>${REGIONS}</rows><columns>${TOWNS}</columns>`),
        table('<rows/>'),
        info('$$are.value$$'),
        info('x', '1 +'),
        info('Still here'),
      ].join(''),
  ),
  layout: summary(
    text('a') +
      text('b', 'begin') +
      text('c') +
      text('d', 'end') +
      text('e', 'begin') +
      text('f', 'within') +
      text('g') +
      `<grid><row><section columns="4">${text('h')}</section><section>${text('i', 'begin')}${text('j', 'end')}</section></row>` +
      `<row><section>${info('hidden', 'false')}</section></row></grid>` +
      text('k'),
  ),
  drill: summary(
    YEAR +
      show('bar', REGIONS + IN_YEAR) +
      table(`<rows>${total('region')}</rows><rowsMulti>${TOWNS}</rowsMulti>${IN_YEAR}`) +
      show('line', YEARS),
    'drill="yes"',
  ),
});

const on = (type, fields) => `presentations { ... on ${type}Presentation { ${fields} } }`;

describe('charts', () => {
  test('categories, series and measures are those that follow each element, in order', async () => {
    expect(await api.sketches('charts')).toEqual([
      ['y2022 y2023 y2024', 'South: - 600 750', 'Oulu: - 210 ..'],
      [
        'north south',
        'Cost: 1234.50 12345678901234567890.124',
        'Rate: -2.68 0.00',
        'Patients: 260 750',
      ],
      ['espoo hki aland', 'Patients: 300 500 0'],
      ['years y2022 y2023 y2024', 'Patients: 1500 - 800 1000'],
      ['cost', ': 12345678901234567890.123'],
    ]);
  });

  test('suppression drops what is all empty or zero, and sorting leaves markers and totals last', async () => {
    const [y2022, y2023, y2024] = ['2022: - - - -', '2023: - 210 220 400', '2024: 0 .. 300 500'];
    expect(await api.sketches('arranged')).toEqual([
      ['oulu espoo hki', '2023: 210 220 400', '2024: .. 300 500'],
      ['aland oulu espoo hki', y2023, y2024],
      ['aland oulu espoo hki', y2022, y2023, y2024],
      ['aland oulu espoo hki', y2022, y2023, y2024],
      ['hki espoo oulu', 'Patients: 500 300 ..'],
      ['south north fi', 'Patients: 750 260 1000'],
    ]);
  });

  test('the slice has the categories on its first axis, sorted and suppressed too', async () => {
    const slices = (await api.view('arranged')).presentations.map(({ slice }) => slice);
    expect(slices[0]).toEqual({
      axes: [
        { nodes: [{ key: 'oulu' }, { key: 'espoo' }, { key: 'hki' }] },
        { nodes: [{ key: 'y2023' }, { key: 'y2024' }] },
      ],
      texts: ['210', '..', '220', '300', '400', '500'],
    });
    expect(slices[4].texts).toEqual(['500', '300', '..']);
  });

  test('options are served, and one with a bad value is passed over', async () => {
    const fields = on(
      'Chart',
      'kind horizontal stacking min max palette legend categories { emphasized }',
    );
    const marks = (...flags) => flags.map((emphasized) => ({ emphasized }));
    expect((await api.view('options', '', fields)).presentations).toEqual([
      {
        kind: 'BAR',
        horizontal: true,
        stacking: 'STACK100',
        min: -1.5,
        max: 100,
        palette: 'greenyellowred',
        legend: 'EMPHASIZED',
        categories: marks(false, true),
      },
      {
        kind: 'PIE',
        horizontal: false,
        stacking: 'GROUP',
        min: null,
        max: null,
        palette: null,
        legend: 'NONE',
        categories: marks(false, false),
      },
    ]);
  });

  test('limits, sample sizes and widths stand beside their figures, in the same statement', async () => {
    const { result, statements } = await statementsDuring(() => api.view('extras'));
    const rows = result.presentations.flatMap(({ series }) =>
      series.flatMap(({ figures }) =>
        figures.map((figure) =>
          ['cell', 'lower', 'upper', 'sampleSize', 'width']
            .map((part) => figure[part]?.text ?? '-')
            .join(' '),
        ),
      ),
    );
    expect(rows).toEqual([
      '1000 - - - 12345678901234567890.123',
      '750 - - - 12345678901234567890.124',
      '1.01 1.00 1.01 1000 12345678901234567890.123',
      '0.00 - - 750 12345678901234567890.124',
      '1.01 - - - -',
    ]);
    expect(statements).toHaveLength(1);
  });
});

describe('tables', () => {
  test('axes nest outermost first, and totals are the stored ones', async () => {
    expect(await api.sketches('tables')).toEqual([
      [
        'y2023 | y2024',
        'north oulu: 210 ..',
        'north north: 210 260',
        'south espoo: 220 300',
        'south hki: 400 500',
        'south south: 600 750',
        'fi fi: 800 1000',
      ],
      ['rate y2024 | patients y2024', 'north: -2.68 260', 'south: 0.00 750', 'fi: 1.01 1000'],
      [
        'patients',
        'aland: 0',
        'oulu: ..',
        'espoo: 300',
        'hki: 500',
        'north: 260',
        'south: 750',
        'fi: 1000',
      ],
      ['north | south', 'rates rate: -2.68 0.00'],
    ]);
  });

  test('alignment, highlights and totals are marked', async () => {
    const fields = on(
      'Table',
      'fixed { key } columns { align } rows { headings { total align } figures { align emphasized highlighted } }',
    );
    const [rates, patients] = (await api.view('styled', '', fields)).presentations;
    expect(rates).toMatchObject({ fixed: [{ key: 'y2024' }], columns: [[{ align: 'RIGHT' }]] });
    expect(rates.rows.slice(1)).toEqual([
      {
        headings: [{ total: false, align: 'CENTER' }],
        figures: [{ align: 'LEFT', emphasized: false, highlighted: true }],
      },
      {
        headings: [{ total: true, align: 'CENTER' }],
        figures: [{ align: 'LEFT', emphasized: true, highlighted: false }],
      },
    ]);
    expect(patients.rows.map(({ figures }) => figures[0].highlighted)).toEqual([
      true,
      false,
      false,
      false,
    ]);
  });

  test('a report counts against the limit on cells', async () => {
    const small = await reports(
      { big: summary(table(`<rows><dim>area</dim></rows><columns>${YEARS}</columns>`)) },
      { options: { maxCells: 20 } },
    );
    expect(await small.refusal('big')).toMatchObject({ code: 'LIMIT_EXCEEDED' });
  });
});

test('a presentation that names something missing is broken alone, and says what', async () => {
  expect(await api.sketches('broken')).toEqual([
    'There is no presentation type "bra". Did you mean "bar"?',
    '<presentation> needs a <type>.',
    'Cube "fact_care" has no dimension "aera". Did you mean "area"?',
    'Dimension "area" has no level "towns". Did you mean "town"?',
    'Dimension "area" has no node "Helsnki". Did you mean "Helsinki"?',
    'Dimension "measure" has no node "Pateints". Did you mean "Patients"?',
    'The summary has no filter "are". Did you mean "area"?',
    'Filter "lost" is broken. Cube "fact_care" has no dimension "aera". Did you mean "area"?',
    '<measureref> needs a filter of measures, but "area" is on "area".',
    'Dimension "area" has no node "Soth". Did you mean "South"?',
    '<stage> needs a <dim> before it.',
    'Dimension "area" is on two axes.',
    '<rows> needs a <dim> or measures.',
    'The summary has no filter or value "are". Did you mean "area"?',
    expect.stringContaining('The condition "1 +" cannot be read'),
    'Still here',
  ]);
});

test('groups and grids make the rows of the page, without those that rules empty', async () => {
  const { layout } = await api.view('layout', '', 'layout { columns groups { key } }');
  const describeSection = ({ columns, groups }) =>
    `${columns}: ${groups.map((group) => group.map(({ key }) => key).join('')).join(' ')}`;
  expect(layout.map((row) => row.map(describeSection))).toEqual([
    ['12: a bcd ef g'],
    ['4: h', '8: ij'],
    ['12: k'],
  ]);
});

describe('drilling', () => {
  const SOUTH = 'drill: { dimension: "area", keys: ["south"] }';

  test("a node's children replace its dimension's nodes in every presentation", async () => {
    expect(await api.sketches('drill', SOUTH)).toEqual([
      ['espoo hki', 'Patients: 300 500'],
      ['patients', 'espoo: 300', 'hki: 500', 'south: 750'],
      ['y2022 y2023 y2024', 'Patients: - 800 1000'],
    ]);
  });

  test('a heading gives the parameter that drills into it', async () => {
    const fields = on('Chart', 'categories { drillParameter node { sid } }');
    const [areas, , years] = (await api.view('drill', '', fields)).presentations;
    const { drillParameter, node } = areas.categories[1];
    const drilled = await api.view('drill', `parameters: "${drillParameter}=${node.sid}"`);
    expect(drilled).toEqual(await api.view('drill', SOUTH));
    expect(drilled.drills).toEqual([
      { parameter: 'drill-area', nodes: [{ key: 'south' }], trail: [] },
    ]);
    expect(years.categories[0].drillParameter).toBeNull();
  });

  test('a node without children is refused', async () => {
    expect(await api.refusal('drill', 'drill: { dimension: "area", keys: ["hki"] }')).toMatchObject(
      { code: 'BAD_SELECTION' },
    );
  });
});
