import { beforeAll, describe, expect, test } from 'vitest';
import { tablesOf, written } from '../star/support.js';
import { care, careWith } from '../support/care.js';
import { onSchema, server } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { load, newDatabase } from '../support/gateway.js';
import { nests } from '../support/nests.js';
import { barriersOn, button, download, hasBrowser, link, PHONE } from './browser.js';
import { rowsOf, textsOf, visit } from './browser.js';

const range = (from, count) => Array.from({ length: count }, (_, at) => from + at);
const MONTHS = range(2021, 4).flatMap((year) =>
  range(1, 12).map((month) => `${year}M${String(month).padStart(2, '0')}`),
);

/** Alder has 1, 2, 3… nests from the first month on, and Birch always 100. */
function monthly(months, keywords = 'STOCKFA="F";') {
  const alder = months.map((month) => MONTHS.indexOf(month) + 1);
  const files = nests(
    `VALUES("lake")="All","Alder","Birch";VALUES("year")="${months.join('","')}";
    ELIMINATION("lake")="All";${keywords}`,
    [alder.map((count) => count + 100), alder, alder.map(() => 100)].flat().join(' '),
  );
  return `${folderWith(files)}/nests.px`;
}

const table = (keywords, data) => `${folderWith(nests(keywords, data))}/nests.px`;

let site;
beforeAll(async () => {
  if (!hasBrowser) return;
  const database = newDatabase();
  const datasets = {
    care: careWith({
      meta: 'urn:measure:rate;unit;;%',
      facts: 'fi;y2023;rate;0.8\nnorth;y2023;rate;-4',
    }),
    saved: careWith({
      meta: `urn:cube:care;meta:namedview1;;row=area-south&column=time-y2024.&search=id&sc=1
        urn:cube:care;meta:namedview1_default;;1`,
    }),
    sparse: { ...care, 'fact_care.csv': 'area_key;time_key;measure_key;val\nhki;y2023;cost;7\n' },
    rising: monthly(MONTHS),
    falling: monthly(MONTHS.toReversed(), 'STOCKFA="S";'),
    spring: monthly(MONTHS.slice(0, 3)),
    flat: table('VALUES("lake")="Alder","Total","Birch";VALUES("year")="2024";', '10 40 30'),
    mixed: table(
      'VALUES("lake")="Total area (ha)","Boats";VALUES("year")="2023","2024";',
      '1 2 3 4',
    ),
    dated: table('VALUES("lake")="Alder";VALUES("year")="31.12.2022","31.12.2023";', '10 15'),
    wide: `${folderWith({
      'wide.json': JSON.stringify({
        version: '2.0',
        class: 'dataset',
        id: ['lake', 'bird'],
        size: [2, 15],
        dimension: {
          lake: { category: { index: ['Alder', 'Birch'] } },
          bird: { category: { index: range(1, 15).map((at) => `b${at}`) } },
        },
        value: { 14: 5, 29: 6 },
      }),
    })}/wide.json`,
  };
  for (const [name, source] of Object.entries(datasets)) await load(database, `t/${name}`, source);

  const { schema } = await tablesOf(`CREATE TABLE calls AS
    SELECT 'c' || (100000 + n) AS caller, 2023 + n % 2 AS year, 'd' || n % 3 AS desk, n % 2 + 1 AS seconds
    FROM generate_series(1, 21000) n`);
  const dimensions = [
    { name: 'caller', levels: [{ name: 'caller', cardinality: 'high' }] },
    { name: 'year', role: 'time' },
    {
      name: 'desk',
      levels: ['desk', 'seconds'],
      hierarchies: [
        { name: 'main', levels: ['desk'] },
        { name: 'length', levels: ['seconds'] },
      ],
    },
  ];
  const cube = {
    name: 'calls',
    options: { schema },
    dimensions: ['caller', 'year', 'desk'],
    mappings: { 'desk.desk': 'calls.desk', 'desk.seconds': 'calls.seconds' },
    measures: ['seconds'],
    aggregates: [
      { name: 'total', function: 'sum', measure: 'seconds' },
      { name: 'longest', function: 'max', measure: 'seconds' },
    ],
  };
  const model = written({ 'phone.json': { dimensions, cubes: [cube] } });
  const { origin } = await server(['serve', ...onSchema(database.schema), '--model', model]);
  site = `${origin}/prod/en`;
});

const [CARE, RISING, CALLS] = ['t/care/fact_care', 't/rising/fact_rising', 'models/phone/calls'];
const open = (address, options?) => visit(`${site}/${address}`, options);
const shows = async (page, row) => await expect.poll(() => rowsOf(page)).toContain(row);

describe('a page opens with at most three requests', () => {
  const requestsOf = (page) =>
    page.evaluate(
      () =>
        performance.getEntriesByType('resource').filter(({ name }) => name.includes('/graphql'))
          .length,
    );

  test.each([
    [CARE, 'South||600|750|1,100'],
    ['t/saved/fact_care', '091 Helsinki|500'],
    ['t/sparse/fact_care', 'Helsinki||7||'],
    [`${CARE}?row=area-southL&row=area-hkiL&column=time-y2024.&search=id`, 'Helsinki|500'],
    [`${CARE}?open-area=hki&open-measure=patients`, 'Helsinki||400|500|'],
    [`${CARE}?calculate=index&base=2023`, 'South||100.0|125.0'],
    [CALLS, 'c100002|1||1'],
    [`${CALLS}?open-caller=c120999`, 'c120999||2|2'],
    [`${CALLS}?row=desk-2.&hierarchy-desk=length&search=id`, '2|21,000'],
  ])('at %s', async (address, row) => {
    const page = await open(address);
    await shows(page, row);
    await page.waitForLoadState('networkidle');
    expect(await requestsOf(page)).toBeGreaterThan(0);
    expect(await requestsOf(page)).toBeLessThanOrEqual(3);
  });

  test('at a link that it has made, by surrogate ids', async () => {
    const page = await open(CARE);
    await link(page, 'South').click();
    await shows(page, 'Espoo||220|300|');
    expect(page.url()).toMatch(/row=area-\d+&/);
    await page.reload();
    await shows(page, 'Espoo||220|300|');
    await page.waitForLoadState('networkidle');
    expect(await requestsOf(page)).toBeLessThanOrEqual(3);
  });
});

describe('the latest period', () => {
  /** The heads of the columns that are whole in sight, and of those that the rows' heads cut. */
  const columnsInSight = (page) =>
    page.locator('.scroller').evaluate((box) => {
      const start = box.querySelector('.title').getBoundingClientRect().right;
      const end = box.getBoundingClientRect().right;
      const heads = [...box.querySelectorAll('thead .inner')].map((head) => {
        const { left, right } = head.getBoundingClientRect();
        return { left: left + 1.5, right: right - 1.5, name: head.textContent.trim() };
      });
      const namesOf = (keeps) => heads.filter(keeps).map(({ name }) => name);
      return {
        whole: namesOf(({ left, right }) => left >= start && right <= end),
        cut: namesOf(({ left, right }) => left < start && right > start),
      };
    });

  test.each(['rising', 'falling'])('is in view on a phone, where time is %s', async (name) => {
    const page = await open(`t/${name}/fact_${name}`, PHONE);
    await page.getByText('year: the latest 12 of 48.').waitFor();
    const inSight = { whole: expect.arrayContaining(['2024M12']), cut: [] };
    expect(await columnsInSight(page)).toEqual(inSight);
    expect(await barriersOn(page)).toEqual([]);

    await link(page, 'Show all: year').click();
    await expect.poll(() => page.locator('thead .inner').count()).toBe(48);
    expect(await page.locator('.extents li').count()).toBe(0);
    expect(await columnsInSight(page)).toEqual(inSight);
  });

  test('stays in view when figures get wider, unless the reader has scrolled away', async () => {
    const page = await open(RISING, PHONE);
    await button(page, 'Choose what to show').click();
    await page.getByLabel('Decimals').selectOption('4');
    await page.getByText('48.0000', { exact: true }).waitFor();
    await page.getByLabel('Calculation').selectOption('Running total since the series began');
    await page.getByText('1,176.0000').waitFor();
    const inSight = { whole: expect.arrayContaining(['2024M12']), cut: [] };
    expect(await columnsInSight(page)).toEqual(inSight);

    await page.locator('.scroller').evaluate((box) => box.scrollTo(0, 0));
    await button(page, 'Sort by 2024M01').click();
    await page.locator('[aria-sort]').waitFor();
    expect((await columnsInSight(page)).whole).toContain('2024M01');
  });

  test('has the columns that are nested under it in view too', async () => {
    const nested =
      'row=measure-patients.&column=time-y2023.y2024&column=area-hki.oulu.north&search=id';
    const page = await open(`${CARE}?${nested}`, { viewport: { width: 540, height: 800 } });
    await page.locator('table').waitFor();
    const { whole, cut } = await columnsInSight(page);
    expect([whole.slice(-3), cut]).toEqual([['Helsinki', 'Oulu', 'North'], []]);
    expect(whole.length).toBeLessThan(6);
  });
});

test('a table of mostly empty columns opens without them, and says so', async () => {
  const page = await open('t/wide/fact_wide');
  await shows(page, 'Birch|6');
  expect(await textsOf(page.locator('.extents li'))).toEqual([
    'Empty rows and columns are hidden. Show them',
  ]);
  await link(page, 'Show them').click();
  await shows(page, `Birch${'|'.repeat(15)}6`);
  expect(await page.locator('.extents li').count()).toBe(0);
});

test("a wide table is printed in blocks that fit the paper, each with the rows' names", async () => {
  // As wide as an A4 between its margins.
  const page = await open(RISING, { viewport: { width: 680, height: 900 } });
  await link(page, 'Show all: year').click();
  await expect.poll(() => page.locator('thead .inner').count()).toBe(48);
  await page.emulateMedia({ media: 'print' });
  await page.evaluate(() => dispatchEvent(new Event('beforeprint')));
  expect(await textsOf(page.locator('thead .inner'))).toEqual(MONTHS);
  const alder = (await rowsOf(page)).filter((row) => row.startsWith('Alder|'));
  expect(alder.flatMap((row) => row.split('|').slice(1).map(Number))).toEqual(range(1, 48));
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(680);
});

test("a phone has the page's controls in three rows", async () => {
  const page = await visit(`${site.replace(/en$/, 'fi')}/${CARE}`, PHONE);
  await page.locator('table').waitFor();
  const tops = await page
    .locator('.zones-toggle, .toolbar :is(a, button):visible')
    .evaluateAll((all) => all.map((one) => Math.round(one.getBoundingClientRect().top)));
  expect(new Set(tops).size).toBe(3);
});

describe('a calculation', () => {
  const offersOn = async (page) => {
    await page.getByLabel('Decimals').waitFor();
    return textsOf(page.getByLabel('Calculation').locator('option'));
  };
  const titleOn = async (page) => (await textsOf(page.locator('.result-title')))[0];
  const lastOf = async (page, row) =>
    (await rowsOf(page))
      .find((one) => one.startsWith(row))
      ?.split('|')
      .at(-1);

  test('of a monthly flow can be each that there is, and is held in the address', async () => {
    const page = await open(RISING);
    const alderInDecember = {
      'As published': '48',
      'Change on the previous period': '1',
      'Change on the previous period, %': '2.1',
      'Change on a year before': '12',
      'Change on a year before, %': '33.3',
      'Index, 2024-01 = 100': '129.7',
      'Running total since the series began': '1,176',
      'Running total within the year': '510',
      'Share of the total (lake), %': '32.4',
    };
    expect(await offersOn(page)).toEqual(Object.keys(alderInDecember));
    for (const [label, figure] of Object.entries(alderInDecember).slice(1)) {
      await page.getByLabel('Calculation').selectOption({ label });
      await expect.poll(() => titleOn(page)).toBe(`Nests: ${label}`);
      expect(await lastOf(page, 'Alder')).toBe(figure);
    }
    await page.getByLabel('Decimals').selectOption('3');
    await expect.poll(() => lastOf(page, 'Alder')).toBe('32.432');
    expect(page.url()).toMatch(/calculate=share&base=lake&decimals=3$/);
    expect(await page.locator('.caution').count()).toBe(0);
    expect(await barriersOn(page)).toEqual([]);
  });

  test('of an index takes any period as its base, shown or not', async () => {
    const page = await open(`${RISING}?calculate=index`);
    await button(page, 'Choose the base period').click();
    await page.getByRole('dialog').getByRole('searchbox').fill('2021M04');
    await page.getByRole('treeitem', { name: '2021M04' }).click();
    await expect.poll(() => titleOn(page)).toBe('Nests: Index, 2021-04 = 100');
    expect(await lastOf(page, 'Alder')).toBe('1,200.0');
  });

  test('gives no running total of a stock, and neither that nor a share of a maximum', async () => {
    const stock = await open('t/falling/fact_falling?calculate=cumulative');
    await stock.getByText('The calculation does not suit this selection').waitFor();
    expect(await titleOn(stock)).toBe('Nests');
    expect((await offersOn(stock)).filter((one) => /Running|Share/.test(one))).toEqual([
      'Share of the total (lake), %',
    ]);

    const measures = 'row=desk-d0.&row=measure-total.longest&column=year-2023.&search=id';
    const star = await open(`${CALLS}?${measures}&calculate=share&base=desk`);
    await star.getByText(/^Left out, as they cannot be added up in this way: longest/).waitFor();
    expect((await rowsOf(star)).slice(1)).toEqual([expect.stringMatching(/^d0\|.*\(%\)\|33\.3$/)]);
  });

  test('of a share may be of a node that is called the total, and names it', async () => {
    const page = await open(
      't/flat/fact_flat?open-lake=lake/Alder&open-lake=lake/Birch&calculate=share&base=lake',
    );
    await shows(page, 'Birch|75.0');
    expect(await titleOn(page)).toContain('Nests: Share of “Total” (lake), %');
    const mixed = await open('t/mixed/fact_mixed');
    expect((await offersOn(mixed)).join()).not.toContain('Share');
  });

  test('is not offered where the periods leave it nothing to compare with', async () => {
    const dated = await open('t/dated/fact_dated');
    expect((await offersOn(dated)).slice(1)).toEqual([
      'Change on a year before',
      'Change on a year before, %',
      'Index, 2022-12-31 = 100',
    ]);
    const spring = await open('t/spring/fact_spring');
    expect((await offersOn(spring)).filter((one) => one.includes('year'))).toEqual([]);
  });

  test('does not call a figure missing that only has nothing to compare with', async () => {
    const page = await open('t/spring/fact_spring?calculate=change');
    await shows(page, 'Alder||1|1');
    expect(await textsOf(page.locator('.symbols li'))).toEqual([
      'No data, or cannot be calculated',
    ]);
  });

  test('warns where the source does not say that its figures add up', async () => {
    const page = await open(`${CARE}?open-area=hki&calculate=share-parent&base=area`);
    await shows(page, 'Helsinki||66.7|66.7|');
    expect(await textsOf(page.locator('.caution'))).toEqual([
      expect.stringContaining('does not say whether these figures add up'),
    ]);
  });

  const BOTH = `${CARE}?row=area-fi.north.oulu&column=measure-patients.rate&filter=time-y2024&search=id&ci=1`;

  test('gives each measure its own unit, keeps markers, and shows no limits of the level', async () => {
    const page = await open(`${BOTH}&calculate=change`);
    await expect
      .poll(() => rowsOf(page))
      .toEqual([
        'Area|Patients (persons)|Rate (percentage points)',
        'Whole country|200|0.21',
        'North|50|1.33',
        'Oulu|..|',
      ]);
    // From −4 to −2.675 is a rise, which a percentage would show as a fall.
    await page.getByLabel('Calculation').selectOption('Change on the previous period, %');
    await shows(page, 'North|23.8|');
    expect(await titleOn(page)).toBe('Change on the previous period, % Year: 2024');
    await button(page, 'Options').click();
    expect(await page.getByLabel('confidence limits').count()).toBe(0);
  });

  test('is the same in a download, in GraphiQL and in a chart', async () => {
    const page = await open(`${BOTH}&calculate=growth&decimals=2`);
    await shows(page, 'Whole country|25.00|25.63');
    const { text } = await download(page, page, 'CSV');
    expect(text).toContain('Patients: Change on the previous period, %');
    expect(text).toContain('Whole country,25.00,25.63');

    const href = await page.locator('a[href*="#query="]').first().getAttribute('href');
    const query = new URLSearchParams(href!.split('#')[1]).get('query');
    const answer = await page.request.post(`${site}/graphql`, { data: { query } });
    const [{ cells }] = (await answer.json()).data.cube.slice.table.rows;
    expect(cells.map(({ formatted }) => formatted)).toEqual(['25.00', '25.63']);

    await link(page, 'Bars').click();
    const labels = page.locator('.drawing svg text');
    await labels.first().waitFor();
    const scale = (await textsOf(labels)).filter((one) => /^\d+$/.test(one)).map(Number);
    expect(Math.max(...scale)).toBeGreaterThanOrEqual(20);
    expect(Math.max(...scale)).toBeLessThanOrEqual(40);
    expect(await titleOn(page)).toContain('Change on the previous period, %');
  });

  test('keeps a rounding that was chosen just before it, on a slow line', async () => {
    const page = await open(RISING);
    await page.locator('table').waitFor();
    let letThrough;
    const held = new Promise((resolve) => (letThrough = resolve));
    await page.route(/graphql/, (route) => held.then(() => route.continue()));
    await page.getByLabel('Decimals').selectOption('2');
    await page.locator('[aria-busy="true"]').waitFor();
    await page.getByLabel('Calculation').selectOption('Change on a year before');
    letThrough();
    await expect.poll(() => lastOf(page, 'Alder')).toBe('12.00');
  });

  test('is not needed for rounding, which a download follows', async () => {
    const page = await open(`${BOTH}&decimals=1`);
    await shows(page, 'Whole country|1,000.0|1.0 (1.0 – 1.0)');
    expect((await download(page, page, 'CSV')).text).toContain('North,260.0,-2.7');
  });
});
