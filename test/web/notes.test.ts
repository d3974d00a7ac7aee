// What the pages say around their figures: dates, notes, flags and credits.
import { beforeAll, describe, expect, test } from 'vitest';
import { careWith } from '../support/care.js';
import { onSchema, server } from '../support/cli.js';
import { load, newDatabase } from '../support/gateway.js';
import { grid } from '../support/grid.js';
import { barriersOn, button, download, hasBrowser, PHONE } from './browser.js';
import { rowsOf, textsOf, visit } from './browser.js';

const META = `urn:cube:care;updated;;2012-11-27T23:30:00-05:00
  urn:cube:care;next_update;;2013-01-01 00:00
  urn:cube:care;contact;;The statistics desk
  urn:cube:care;status:p;;provisional
  urn:cube:care;status:e;;estimated
  urn:cube:care;status:b;;break in series
  urn:cube:care;mandatory_note;;Not <b>comparable</b> with 2010.
  urn:cube:care;note;;<5 means few.
  urn:dim:area;mandatory_note;;Borders of 2024.
  urn:area:hki;note;;Has merged.
  urn:area:espoo;note;;Has merged.
  urn:area:oulu;mandatory_note;;Only the centre.
  urn:area:south;mandatory_note;;Said of the south.
  urn:measure:patients;note;;Counted once.
  urn:note:1;is;;fact_care/cells
  urn:note:1;at:time;;urn:time:2024
  urn:note:1;mandatory_note;;New method.`;
const FACTS = `area_key;time_key;measure_key;val;status;cell_note
hki;y2023;patients;400;p;
hki;y2024;patients;500;p;
espoo;y2023;patients;220;ep;Late.
espoo;y2024;patients;300;x;
oulu;y2023;patients;210;;
oulu;y2024;patients;..;;
`;
const REPORT = `<summary><title>Brief</title><lang define="yes">en</lang><fact>fact_care</fact>
  <select id="year"><dim>time</dim><stage>year</stage><default>y2023</default></select>
  ${['bar', 'list']
    .map(
      (type) => `<presentation><type>${type}</type><dim>area</dim><stage>town</stage>
        <measure>Patients</measure><filterref>year</filterref></presentation>`,
    )
    .join('')}</summary>`;
const VIEW = 'row=area-hki.espoo.oulu.&column=time-y2023.y2024.&filter=measure-patients&search=id';

let base;
beforeAll(async () => {
  if (!hasBrowser) return;
  const database = newDatabase();
  await load(database, 'a/care', {
    ...careWith({ meta: META }),
    'fact_care.csv': FACTS,
    'brief.xml': REPORT,
  });
  const files = grid();
  const remarked = files['fact_grid.csv']
    .replace(/^year\d.*;(\d+)$/gm, '$&;Remark on $1')
    .replace(';val', ';val;cell_note');
  await load(database, 'a/grid', { ...files, 'fact_grid.csv': remarked });
  base = `${(await server(['serve', ...onSchema(database.schema)])).origin}/prod/en/a`;
});

const notesIn = (within, name: string) =>
  textsOf(within.getByRole('note', { name, exact: true }).getByRole('listitem'));
const focused = async (page) => (await textsOf(page.locator(':focus')))[0];

describe('a table', () => {
  test('has its mandatory notes above, the others below, and its flags explained', async () => {
    const page = await visit(`${base}/care/fact_care?${VIEW}`, PHONE);
    await expect
      .poll(() => rowsOf(page))
      .toEqual([
        'Area|2023|2024',
        'Helsinki3)|400p|500p2)',
        'Espoo3)|220ep4)|300x2)',
        'Oulu1)|210|..2)',
      ]);
    expect(await notesIn(page, 'Important notes')).toEqual([
      'Not comparable with 2010.',
      'Area: Borders of 2024.',
      '1) Oulu: Only the centre.',
      '2) 2024: New method.',
    ]);
    expect(await notesIn(page, 'Notes')).toEqual([
      '<5 means few.',
      'Patients: Counted once.',
      '3) Helsinki, Espoo: Has merged.',
      '4) Espoo · 2023: Late.',
    ]);
    expect(await textsOf(page.locator('.symbols li'))).toEqual([
      '.. Not available, or withheld',
      'ep estimated; provisional',
      'p provisional',
      'x A flag that the source does not explain',
    ]);
    const [above, table] = await Promise.all(
      ['.notes.mandatory', 'table'].map((one) => page.locator(one).boundingBox()),
    );
    expect(above!.y).toBeLessThan(table!.y);
    expect(await barriersOn(page)).toEqual([]);
  });

  test('leads by keyboard from a mark to its note, and back', async () => {
    const page = await visit(`${base}/care/fact_care?${VIEW}`);
    await page.getByLabel('Note 4').press('Enter');
    await expect.poll(() => focused(page)).toBe('4) Espoo · 2023: Late. Back to the table');
    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    await expect.poll(() => focused(page)).toBe('4)');
    expect(page.url()).toBe(`${base}/care/fact_care?${VIEW}`);
  });

  test('does not mark a note that is on all its cells', async () => {
    const page = await visit(`${base}/care/fact_care?${VIEW.replace('y2023.', '')}`);
    await expect.poll(() => notesIn(page, 'Important notes')).toContain('New method.');
    expect(await rowsOf(page)).toContain('Helsinki2)|500p');
  });

  test('with thousands of notes lists the first, and leads to any', async () => {
    const page = await visit(`${base}/grid/fact_grid?row=area-areas&column=year-years&search=id`);
    await expect.poll(async () => (await notesIn(page, 'Notes')).length).toBe(30);
    await page
      .getByRole('cell', { name: /^1,010,000/ })
      .locator('a')
      .click();
    await expect.poll(() => focused(page)).toMatch(/Remark on 1010000 Back to the table$/);
    await page.getByRole('button', { name: /^Show more notes \(5,\d{3}\)$/ }).click();
    await expect.poll(async () => (await notesIn(page, 'Notes')).length).toBeGreaterThan(200);
  });

  test('downloads with its source and notes', async () => {
    const page = await visit(`${base}/care/fact_care?${VIEW}`);
    const { name, text } = await download(page, page, 'CSV with source and notes');
    expect(name).toBe('fact_care.annotated.csv');
    expect(text).toContain('Source,Made up for tests');
    expect(text).toContain('220,ep,"estimated; provisional",ep,persons,Late.');
  });
});

test('a chart says in words what its notes are on, in print too', async () => {
  const page = await visit(`${base}/care/fact_care?${VIEW}&chart=bar`);
  await page.locator('.drawing svg').waitFor();
  await page.emulateMedia({ media: 'print' });
  expect((await notesIn(page, 'Important notes')).slice(2)).toEqual([
    'Oulu: Only the centre.',
    '2024: New method.',
  ]);
  expect(await page.getByText('Source: Made up for tests').isVisible()).toBe(true);
});

test("a summary gives the cube's notes once, and the others by their figures", async () => {
  const page = await visit(`${base}/care/summary_brief`);
  const [chart, list] = [0, 1].map((at) => page.locator('.report-figure').nth(at));
  await expect.poll(() => notesIn(chart, 'Important notes')).toEqual(['Oulu: Only the centre.']);
  expect(await notesIn(list, 'Notes')).toContain('3) Espoo: Late.');
  expect(await textsOf(list.locator('dd'))).toContain('220ep3)');
  expect(await textsOf(list.locator('.symbols li'))).toContain('p provisional');
  for (const text of ['Borders of 2024.', 'Counted once.', 'Updated 27 Nov 2012'])
    expect(await page.getByText(text).count()).toBe(1);
  await button(chart, 'Table').click();
  await expect.poll(() => rowsOf(chart)).toContain('Espoo2)|220ep3)');
  expect(await barriersOn(page)).toEqual([]);
});

describe('the date', () => {
  test.each(['Pacific/Kiritimati', 'Pacific/Pago_Pago'])(
    "is the source's own day in %s",
    async (timezoneId) => {
      const page = await visit(`${base}/care/fact_care`, { timezoneId });
      await expect
        .poll(() => textsOf(page.locator('.dates span')))
        .toEqual(['Updated 27 Nov 2012', 'Next update 1 Jan 2013']);
      await page.getByText('About these figures').click();
      await page.getByText('The statistics desk').waitFor();
    },
  );

  test('of an import is not called an update', async () => {
    const page = await visit(`${base}/grid/fact_grid`);
    await expect
      .poll(() => textsOf(page.locator('.dates')))
      .toEqual([expect.stringMatching(/^Published here \d/)]);
  });
});
