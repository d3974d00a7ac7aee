import { beforeAll, describe, expect, test } from 'vitest';
import { tablesOf, written } from '../star/support.js';
import { care, careWith } from '../support/care.js';
import { onSchema, server } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { load, newDatabase } from '../support/gateway.js';
import { nests } from '../support/nests.js';
import { barriersOn, button, download, hasBrowser, link, pickerOf } from './browser.js';
import { rowsOf, textsOf, visit } from './browser.js';

const numbers = (count: number) => Array.from({ length: count }, (_, at) => at + 1);

/** 200 by 60 cells, each of which spells its place. */
const LARGE = {
  'tree.csv': [
    'key;parent_key;dim;stage;ref',
    'all;;area;root;urn:a\never;;time;root;urn:t\nm;;measure;root;urn:m\nn;m;measure;leaf;urn:n',
    ...numbers(200).map((n) => `a${1000 + n};all;area;town;urn:a:${n}`),
    ...numbers(60).map((n) => `t${100 + n};ever;time;year;urn:t:${n}`),
  ].join('\n'),
  'meta.csv': 'ref;tag;lang;data\nurn:cube;is;;fact_large\n',
  'fact_large.csv': [
    'area_key;time_key;measure_key;val',
    ...numbers(200).flatMap((a) =>
      numbers(60).map((t) => `a${1000 + a};t${100 + t};n;${1000 + a}.${100 + t}`),
    ),
  ].join('\n'),
};

let origin;
beforeAll(async () => {
  if (!hasBrowser) return;
  const database = newDatabase();
  const meta = `urn:area:south;description;en;The coast. See https://stat.example/south.
    urn:cube:care;meta:namedview1;;row=time-years&filter=area-hki&search=id
    urn:cube:care;meta:namedview1_name;en;Helsinki by year`;
  await load(database, 'health/care', careWith({ meta }));
  await load(database, 'health/large', LARGE);
  const years = numbers(31).map((n) => `"${2024 - n}"`);
  const newestFirst = nests(
    `VALUES("lake")="All","Alder","Birch";VALUES("year")=${years.join()};ELIMINATION("lake")="All";`,
    numbers(93).join(' '),
  );
  await load(database, 'nature/nests', `${folderWith(newestFirst)}/nests.px`);
  const sparse = 'area_key;time_key;measure_key;val\nsouth;y2023;cost;7\n';
  await load(database, 'health/sparse', { ...care, 'fact_care.csv': sparse });
  const declared = careWith({
    tree: 'thirds;measures;measure;leaf;urn:measure:thirds',
    meta: `urn:measure:thirds;name;en;A third of patients
      urn:measure:thirds;formula;;patients / 3
      urn:measure:thirds;decimals;;1`,
  });
  await load(database, 'health/declared', declared);

  const { schema } = await tablesOf(`CREATE TABLE calls AS
    SELECT 'c' || (100000 + n) AS caller, 'd' || n % 3 AS desk, n AS seconds FROM generate_series(1, 21000) n`);
  const high = (name) => ({ name, levels: [{ name, cardinality: 'high' }] });
  const cube = {
    name: 'calls',
    options: { schema },
    dimensions: ['caller', 'desk'],
    measures: ['seconds'],
    aggregates: [{ name: 'total', function: 'sum', measure: 'seconds' }],
  };
  const model = written({
    'phone.json': { dimensions: [high('caller'), high('desk')], cubes: [cube] },
  });
  ({ origin } = await server(['serve', ...onSchema(database.schema), '--model', model]));
});

const view = (query = '', options?) =>
  visit(`${origin}/prod/en/health/care/fact_care${query && `?${query}&search=id`}`, options);
const TOWNS = 'row=area-hki.espoo.oulu.aland&column=time-y2022.y2023.y2024';
const OPENING = [
  'Area|2022|2023|2024|All years',
  'Åland|||0|',
  'North||210|260|',
  'South||600|750|1,100',
  'Whole country||800|1,000|1,500',
];

async function toggle(page, option: string) {
  await page.locator('[aria-busy="false"]').waitFor();
  await button(page, 'Options').click();
  await page.getByLabel(option).click();
  await page.keyboard.press('Escape');
}

describe('a table', () => {
  test('shows the stored totals, and downloads as it is laid out', async () => {
    const page = await view();
    await expect.poll(() => rowsOf(page)).toEqual(OPENING);
    await button(page, 'Sort by 2024').click();
    await expect.poll(async () => (await rowsOf(page))[1]).toContain('Whole country');
    const { name, text } = await download(page, page, 'CSV');
    expect(name).toMatch(/care.*\.csv$/);
    expect(text).toMatch(/Whole country,,800,1000,1500\r?\nSouth,,600,750,1100\r?\nNorth/);
    expect((await download(page, page, 'Excel (.xlsx)')).text).toMatch(/^PK/);
    expect((await download(page, page, 'RDF (Turtle)')).text).toContain('qb:Observation');
  });

  test('tells empty, zero and withheld apart, in hiding and sorting too', async () => {
    const page = await view(TOWNS);
    const [hki, espoo, oulu] = ['Helsinki|400|500', 'Espoo|220|300', 'Oulu|210|..'];
    await expect
      .poll(() => textsOf(page.locator('.symbols li')))
      .toEqual(['No data', '.. Not available, or withheld']);
    await toggle(page, 'Hide empty');
    await expect.poll(() => rowsOf(page)).toEqual(['Area|2023|2024', hki, espoo, oulu, 'Åland||0']);
    await button(page, 'Sort by 2024').click();
    await expect.poll(() => rowsOf(page)).toEqual(['Area|2023|2024', hki, espoo, 'Åland||0', oulu]);
    await button(page, 'Sort by 2024').click();
    await expect.poll(() => rowsOf(page)).toEqual(['Area|2023|2024', 'Åland||0', espoo, hki, oulu]);
    await toggle(page, 'of zeros');
    await expect.poll(() => rowsOf(page)).toEqual(['Area|2023|2024', espoo, hki, oulu]);
    await toggle(page, 'Show codes');
    await expect.poll(() => rowsOf(page)).toContain(`091 ${hki}`);
    expect(page.url()).toMatch(/fo=1&fz=1&sort=c1&mode=asc&sc=1$/);
  });

  test('offers and shows a measure that a formula declares, though it has no facts', async () => {
    const layout = 'row=area-hki.espoo.oulu&column=measure-patients&filter=time-y2024&search=id';
    const page = await visit(`${origin}/prod/en/health/declared/fact_care?${layout}`);
    const picker = await pickerOf(page, 'measure');
    await picker.getByRole('treeitem', { name: 'A third of patients' }).click();
    await button(picker, 'Show').click();
    await expect
      .poll(() => rowsOf(page))
      .toEqual([
        'Area|Patients (persons)|A third of patients',
        'Helsinki|500|166.7',
        'Espoo|300|100.0',
        'Oulu|..|',
      ]);
  });

  test('rounds as the API does, keeps every digit, and shows confidence limits', async () => {
    const page = await view('row=area-fi.north&column=measure-rate.cost&filter=time-y2024');
    await toggle(page, 'confidence limits');
    await expect
      .poll(() => rowsOf(page))
      .toEqual([
        'Area|Rate|Cost',
        'Whole country|1.01 (1.00 – 1.01)|12,345,678,901,234,567,890.123',
        'North|-2.68|1,234.50',
      ]);
  });

  test.each([
    'row=area-hkiL&column=time-years',
    'row=area-fiL&column=time-y2024.&sort=c0&mode=asc',
    'row=area-southL&row=area-hkiL&column=time-y2023.y2024',
    'row=area-fi&row=area-hki.oulu.&column=time-y2023.y2024',
    'row=area-southL&row=area-hkiL&filter=area-hki&column=time-years',
    'row=area-hkiL&filter=area-south&column=time-years&fo=1&sort=r0',
    'row=time-y2023.y2024&row=area-fi&column=measure-patients.&fo=1&fz=1',
  ])("holds the lines of tiku's CSV for %s", async (query) => {
    const csv = await fetch(`${origin}/prod/en/health/care/fact_care.csv?${query}&search=id`);
    const lines = (await csv.text()).trim().split('\n').slice(1);
    const page = await view(query);
    await expect
      .poll(async () =>
        (await textsOf(page.locator('tbody td'))).map((text) => text.replaceAll(',', '')),
      )
      .toEqual(lines.map((line) => line.split(';').at(-1)));
  });

  test('of 12,000 cells draws only those near the view, each in its place', async () => {
    const page = await visit(
      `${origin}/prod/en/health/large/fact_large?row=area-a1001L&column=time-t101L&search=id`,
    );
    await page.getByText('1,001.101').waitFor();
    for (const [share, figure] of [
      [0.5, '1,100.130'],
      [1, '1,200.160'],
    ] as const) {
      await page.locator('.scroller').evaluate((box, part) => {
        box.scrollTo(
          part * (box.scrollWidth - box.clientWidth),
          part * (box.scrollHeight - box.clientHeight),
        );
      }, share);
      await page.getByText(figure).waitFor();
      const [head, ...body] = (await rowsOf(page)).map((row) => row.split('|'));
      expect(body.length * head.length).toBeLessThan(2500);
      const spelt = (area) => head.slice(1).map((time) => `1,${area.slice(2)}.${time.slice(1)}`);
      expect(body).toEqual(body.map(([area]) => [area, ...spelt(area)]));
    }
    const boxOf = async (text) => (await page.getByText(text, { exact: true }).boundingBox())!;
    const [frame, column, row] = [
      (await page.locator('.scroller').boundingBox())!,
      await boxOf('t160'),
      await boxOf('a1200'),
    ];
    expect(column.y - frame.y).toBeGreaterThan(0);
    expect(row.x - frame.x).toBeGreaterThan(0);
    expect(row.y + row.height).toBeLessThan(frame.y + frame.height);
  });
});

describe('a view', () => {
  test('changes as dimensions are moved by menu, dragged and swapped', async () => {
    const page = await view();
    await button(page, 'Move Year').click();
    await button(page, 'Move to filters').click();
    await expect.poll(() => rowsOf(page)).toContain('South|1,100');
    await (await pickerOf(page, 'Year')).getByText('2023').click();
    await expect.poll(() => rowsOf(page)).toContain('South|600');
    expect(await textsOf(page.locator('.result-title'))).toEqual(['Patients (persons) Year: 2023']);
    await page
      .locator('.card', { hasText: 'Year' })
      .dragTo(page.getByRole('group', { name: 'Columns' }));
    await expect.poll(() => rowsOf(page)).toEqual(OPENING);
    await button(page, 'Swap rows and columns').click();
    await expect.poll(() => rowsOf(page)).toContain('2024|0|260|750|1,000');
  });

  test('takes nodes from a searched tree, by keyboard alone', async () => {
    const page = await view();
    await page.getByRole('button', { name: /^Area / }).press('Enter');
    await page.getByRole('tree').waitFor();
    expect(await barriersOn(page)).toEqual([]);
    await button(page, 'Clear').press('Enter');
    await page.getByRole('searchbox').pressSequentially('091');
    await expect
      .poll(() => textsOf(page.locator('[role=treeitem] .name')))
      .toEqual(['Whole country', 'South', 'Helsinki']);
    for (const key of ['Tab', 'Tab', 'Tab', 'End', 'Space', 'Tab', 'Tab', 'Enter']) {
      await page.keyboard.press(key);
    }
    await expect.poll(() => rowsOf(page)).toEqual([OPENING[0], 'Helsinki||400|500|']);
    expect(await textsOf(page.locator(':focus'))).toEqual(['Area Helsinki']);
  });

  test("shows a node's description, and opens a saved view", async () => {
    const page = await view();
    await button(page, 'About South').click();
    const address = 'https://stat.example/south';
    expect(await link(page.getByRole('dialog'), address).getAttribute('href')).toBe(address);
    await page.keyboard.press('Escape');
    await button(page, 'Saved views').click();
    await link(page, 'Helsinki by year').click();
    await expect
      .poll(() => rowsOf(page))
      .toEqual(['Year|Value', '2022|', '2023|400', '2024|500', 'All years|']);
  });

  test('opens where the figures are, if the totals have none', async () => {
    const page = await visit(`${origin}/prod/en/health/sparse/fact_care`);
    await expect.poll(() => rowsOf(page)).toContain('South||7||');
    expect(await textsOf(page.locator('.result-title'))).toEqual(['Cost']);
  });

  test('that names a missing node says so, and starts over', async () => {
    const page = await view('row=area-suoth');
    await expect
      .poll(() => page.getByRole('alert').textContent())
      .toContain('Did you mean "south"?');
    await link(page, 'Start over').click();
    await expect.poll(() => rowsOf(page)).toEqual(OPENING);
  });

  test('shows no old figures when the server is out of reach, and tries again', async () => {
    const page = await view('', { allowed: /ERR_INTERNET_DISCONNECTED/ });
    await link(page, 'South').waitFor();
    await page.context().setOffline(true);
    await link(page, 'South').click();
    await page.getByText('The server did not answer').waitFor();
    expect(await rowsOf(page)).toEqual([]);
    await page.context().setOffline(false);
    await button(page, 'Try again').click();
    await expect.poll(() => rowsOf(page)).toContain('Espoo||220|300|');
  });
});

describe('a level of high cardinality', () => {
  const calls = (query = '') => visit(`${origin}/prod/en/models/phone/calls${query}`);

  test('is searched on the server', async () => {
    const page = await calls();
    await expect.poll(() => rowsOf(page)).toContain('c100002|||2|2');
    const picker = await pickerOf(page, 'caller');
    await button(picker, 'Clear').click();
    await picker.getByRole('searchbox').fill('c120998');
    await picker.getByRole('treeitem', { name: 'c120998' }).click();
    await button(picker, 'Show').click();
    await expect
      .poll(() => rowsOf(page))
      .toEqual(['caller|d0|d1|d2|Total', 'c120998||20,998||20,998']);
  });

  test('says that it is shown in part', async () => {
    const page = await calls('?row=caller-c100001L&search=id');
    await page.getByText('caller: only the first 1,000 of 21,000 are shown.').waitFor();
    expect(await page.getByRole('table').getAttribute('aria-rowcount')).toBe('1001');
  });
});

test('a newest-first table opens on its latest years, and its lines run from the oldest', async () => {
  const page = await visit(`${origin}/prod/en/nature/nests/fact_nests`);
  await expect.poll(async () => (await rowsOf(page))[0]).toMatch(/^lake\|2023\|2022\|/);
  await page.getByText('Lines', { exact: true }).click();
  const labels = () => textsOf(page.locator('.drawing svg text'));
  const shownYears = async () => (await labels()).filter((text) => /^20\d\d$/.test(text));
  await expect.poll(async () => (await shownYears()).slice(0, 2)).toEqual(['2012', '2013']);
  // The total is smaller than its parts here, as a rate's may be, so it is drawn.
  expect(await textsOf(page.locator('.legend li'))).toEqual(['All', 'Alder', 'Birch']);
});
