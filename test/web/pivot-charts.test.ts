// The pivot page's charts and maps: what they draw, what they say of it, and their saved images.
import type { Page } from 'playwright-core';
import { beforeAll, describe, expect, test } from 'vitest';
import { onSchema, server } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { load, newDatabase } from '../support/gateway.js';
import { nests } from '../support/nests.js';
import { barriersOn, button, hasBrowser, link, PHONE, textsOf, visit } from './browser.js';

const [BLUE, GREY] = ['#0072b2', '#dadada'];
const MARKUP = '<img src=x onerror=alert(1)>{b|&amp;}';
/** From west to east. Ash has no figures, Fir has zeros, and Yew has no shape. */
const COUNTIES = ['Ash', 'Fir', MARKUP, 'Elm', 'Oak', 'Box', 'Bay', 'Fig', 'Lime', 'Yew'];
const YEARS = [2000, 2010, 2011, 2012];
/** In tonnes: Elm has 200, 400, 500 and 600. The last year's are estimates. */
const harvest = (county, year) => (county - 1) * [100, 200, 250, 300][YEARS.indexOf(year)];

const lines = (...parts) => `${parts.flat(2).join('\n')}\n`;
const counties = [...COUNTIES.keys()];
const farms = {
  'tree.csv': lines(
    'key;parent_key;dim;stage;ref',
    'all;;area;root;urn:all',
    counties.map((at) => `c${at};all;area;county;urn:c${at}`),
    'years;;time;root;urn:years',
    YEARS.map((year) => `${year};years;time;year;urn:${year}`),
    'measures;;measure;root;urn:measures',
    ['harvest', 'seed', 'sales'].map((key) => `${key};measures;measure;leaf;urn:${key}`),
  ),
  'meta.csv': lines(
    'ref;tag;lang;data',
    'urn:cube;is;;fact_farms\nurn:cube;name;;Farms\nurn:cube;source;;The farm survey',
    'urn:cube;status:e;;estimated\nurn:cube;status:A;;Normal value',
    'urn:area;is;;area\nurn:area;name;;County\nurn:area;role;;geo\nurn:all;name;;All counties',
    'urn:area;mandatory_note;;Borders of 2012.\nurn:c3;mandatory_note;;Without its islands.',
    'urn:c4;mandatory_note;;Without its lakes.',
    'urn:time;is;;time\nurn:time;name;;Year\nurn:time;role;;time',
    COUNTIES.map((name, at) => `urn:c${at};name;;"${name}"\nurn:c${at};sort;;${at}`),
    'urn:harvest;name;;Harvest\nurn:harvest;unit;;tonnes\nurn:seed;name;;Seed\nurn:seed;unit;;tonnes',
    'urn:sales;name;;Sales\nurn:sales;unit;;euros',
  ),
  'fact_farms.csv': lines(
    'area_key;time_key;measure_key;val;status',
    YEARS.map((year) => {
      const status = year === 2012 ? 'e' : 'A';
      return [
        ...counties.slice(1).map((at) => `c${at};${year};harvest;${harvest(at, year)};${status}`),
        `all;${year};harvest;${harvest(37, year) + 1200};${status}`,
        `c3;${year};seed;${year - 1989.75};\nc3;${year};sales;${(year - 1990) * 7000};`,
      ];
    }),
  ),
  'county.geojson': JSON.stringify({
    type: 'FeatureCollection',
    features: counties.slice(0, -1).map((at) => {
      const corners = [0, 1, 3, 2, 0].map((one) => [(at + (one & 1)) / 10, (one >> 1) / 10]);
      return {
        type: 'Feature',
        id: `c${at}`,
        geometry: { type: 'Polygon', coordinates: [corners] },
      };
    }),
  }),
};

let origin;
beforeAll(async () => {
  if (!hasBrowser) return;
  const database = newDatabase();
  await load(database, 't/farms', farms);
  const { 'county.geojson': _, ...bare } = farms;
  await load(database, 't/bare', bare);
  const lakes = 'VALUES("lake")="Lakeland","7","8","9";VALUES("year")="2023","2024";';
  await load(
    database,
    't/summed',
    `${folderWith(nests(lakes, '60 90 10 20 20 30 30 40'))}/nests.px`,
  );
  await load(
    database,
    't/large',
    `${folderWith(nests(lakes, '60 70 10 20 20 30 30 40'))}/nests.px`,
  );
  ({ origin } = await server(['serve', ...onSchema(database.schema)]));
});

const HARVEST = 'column=time-2000L&filter=measure-harvest&search=id';
const [ALL, ELM] = [`row=area-all&${HARVEST}`, `row=area-c3.&${HARVEST}`];
const MEASURES = 'row=measure-harvest.seed.sales.&column=time-2000L&filter=area-c3&search=id';

async function open(query, { at = 'prod/en/t/farms/fact_farms', ...options }: any = {}) {
  const page = await visit(`${origin}/${at}?${query}`, options);
  await page.locator('.drawing svg[viewBox]').first().waitFor();
  return page;
}
const legendOf = (page) => textsOf(page.locator('.legend li'));
const titlesOf = (page) => textsOf(page.locator('.panel-title'));
const notesOf = (page) => textsOf(page.locator('.chart-foot p'));
const toldOf = (page) => page.locator('.drawing [role="img"]').first().getAttribute('aria-label');

/** The shapes that a selector finds in the drawings, from left to right. */
const shapesOf = async (page: Page, selector: string) =>
  (
    await page.locator(`.drawing :not(pattern) > ${selector}`).evaluateAll((shapes) =>
      shapes.map((one) => {
        const { x, y, width, height } = one.getBoundingClientRect();
        return { x: x + width / 2, y: y + height / 2, height, fill: one.getAttribute('fill') };
      }),
    )
  ).sort((a, b) => a.x - b.x);
const STRIPED = '[fill^="url("]';
const placesOf = (page) => shapesOf(page, `path[stroke="#6b7785"]:not(${STRIPED})`);
const coloursOf = async (page) => (await placesOf(page)).map(({ fill }) => fill);

async function saved(page: Page, format: string) {
  await button(page, 'Save as image').click();
  const [file] = await Promise.all([page.waitForEvent('download'), button(page, format).click()]);
  const bytes = Buffer.concat(await (await file.createReadStream()).toArray());
  return { name: file.suggestedFilename(), bytes };
}

/** The texts of the saved SVG, and the names of its elements, as a blank page parses them. */
const savedSvg = async (page: Page) =>
  (await page.context().newPage()).evaluate(
    (source) => {
      const all = [
        ...new DOMParser().parseFromString(source, 'image/svg+xml').querySelectorAll('*'),
      ];
      const texts = all.filter(({ tagName }) => tagName === 'text').map((one) => one.textContent);
      return { texts, tags: all.map(({ tagName }) => tagName) };
    },
    (await saved(page, 'SVG')).bytes.toString(),
  );

describe('an estimate', () => {
  test('is a hollow point at the end of a dashed line, and a normal value is not', async () => {
    const page = await open(`${ELM}&chart=line`);
    const [solid, hollow, dashed] = await Promise.all(
      [`[fill="${BLUE}"]`, `[fill="#fff"][stroke="${BLUE}"]`, '[stroke-dasharray]'].map((one) =>
        shapesOf(page, `path${one}`),
      ),
    );
    expect([solid.length, hollow.length, dashed.length]).toEqual([3, 1, 1]);
    expect(dashed[0].x).toBeCloseTo((solid[2].x + hollow[0].x) / 2, 0);
    expect(await textsOf(page.locator('.flag-legend li'))).toEqual([
      'Flagged in the source: estimated (e)',
    ]);
    expect(await toldOf(page)).toContain('from 200 (2000) to 600 (2012, estimated (e))');
  });

  test('is a hatched bar, with its flag in its label and its meaning in its tooltip', async () => {
    const page = await open(`${ELM}&chart=bar`);
    const [bars, hatched] = [
      await shapesOf(page, `[fill="${BLUE}"]`),
      await shapesOf(page, STRIPED),
    ];
    expect(hatched.map(({ x }) => x)).toEqual([bars[3].x]);
    expect((await textsOf(page.locator('.drawing text'))).slice(-2)).toEqual(['500', '600 e']);
    await page.mouse.move(bars[3].x, bars[3].y);
    await expect.poll(() => textsOf(page.locator('.tooltip'))).toEqual(['2012600estimated (e)']);
  });
});

test.each(['line', 'bar'])('periods stand by the calendar in a %s chart', async (kind) => {
  const page = await open(`${ELM}&chart=${kind}`);
  const [first, second, third] = await shapesOf(page, `[fill="${BLUE}"]`);
  expect((second.x - first.x) / (third.x - second.x)).toBeCloseTo(10, 0);
});

describe('the series', () => {
  test('start as the largest few, and the keyboard chooses others', async () => {
    const page = await open(`${ALL}&chart=line`);
    expect(await legendOf(page)).toEqual(['Oak', 'Box', 'Bay', 'Fig', 'Lime', 'Yew']);
    expect(await notesOf(page)).toEqual(['County: the chart shows 6 of 11.']);
    expect(await barriersOn(page)).toEqual([]);

    await button(page, 'Choose: County (6 of 11)').press('Enter');
    await page.getByRole('tree').waitFor();
    expect(await barriersOn(page)).toEqual([]);
    await button(page, 'Clear').press('Enter');
    await page.getByRole('searchbox').fill('All count');
    await page.getByRole('tree').press('Space');
    await button(page, 'Show').press('Enter');
    await expect.poll(() => legendOf(page)).toEqual(['All counties']);
    expect(await textsOf(page.locator(':focus'))).toEqual(['Choose: County (1 of 11)']);
    await page.reload();
    await expect.poll(() => legendOf(page)).toEqual(['All counties']);
  });

  test('keep a total that the reader picked, however many others there are', async () => {
    const page = await open(`row=area-all.c2.c3.c4.c5.c6.c7.c8.c9.&${HARVEST}&chart=line`);
    expect((await legendOf(page)).sort()).toEqual([
      'All counties',
      'Bay',
      'Box',
      'Fig',
      'Lime',
      'Yew',
    ]);
  });

  test('keep a total that dwarfs nothing', async () => {
    const page = await open(`${ALL}&chart=line&calculate=growth`);
    expect(await legendOf(page)).toContain('All counties');
  });

  test('leave out an unmarked total, but not a part that is as large in one year', async () => {
    const parts = ['lake 7', 'lake 8', 'lake 9'];
    const summed = await open('chart=line', { at: 'prod/en/t/summed/fact_summed' });
    expect(await legendOf(summed)).toEqual(parts);
    expect(await notesOf(summed)).toEqual(['Totals are left out of the chart.']);
    const large = await open('chart=line', { at: 'prod/en/t/large/fact_large' });
    expect(await legendOf(large)).toEqual(['Lakeland', ...parts]);
  });

  test('share an axis only where they share a unit', async () => {
    const page = await open(`${MEASURES}&chart=line`, PHONE);
    expect(await titlesOf(page)).toEqual(['tonnes', 'Sales (euros)']);
    expect(await legendOf(page)).toEqual(['Harvest (tonnes)', 'Seed (tonnes)']);
    expect(await barriersOn(page)).toEqual([]);
  });
});

describe('a calculation', () => {
  test('in per cent puts measures of any unit on one axis', async () => {
    const page = await open(`${MEASURES}&chart=line&calculate=index&base=2010`);
    expect(await page.locator('.drawing').count()).toBe(1);
    expect(await legendOf(page)).toEqual(
      ['Harvest', 'Seed', 'Sales'].map((name) => `${name} (2010 = 100)`),
    );
    expect(await toldOf(page)).toContain('Sales (2010 = 100): from 50.0 (2000) to 110.0 (2012)');
  });

  test('in the units of its measures keeps them apart', async () => {
    const page = await open(`${MEASURES}&chart=bar&calculate=change`);
    expect(await titlesOf(page)).toEqual(['tonnes', 'Sales (euros)']);
  });

  test('is drawn and labelled as rounded, and named in a saved image', async () => {
    const page = await open(`${ELM}&chart=bar&calculate=growth&decimals=2`);
    const bars = (await shapesOf(page, `[fill="${BLUE}"]`)).slice(-2);
    expect(bars[1].height / bars[0].height).toBeCloseTo(20 / 25, 1);
    expect((await savedSvg(page)).texts).toEqual(
      expect.arrayContaining(['Harvest: Change on the previous period, %', '25.00', '20.00 e']),
    );
  });

  test('colours a map, and gives its caution to a saved image', async () => {
    const page = await open(`${ALL}&chart=map&calculate=share&base=area`);
    expect(await toldOf(page)).toMatch(/lowest 0\.0 \(Fir.*highest 20\.0 \(Yew/);
    const [caution] = await textsOf(page.locator('.banner.caution'));
    expect((await savedSvg(page)).texts.join(' ')).toContain(caution);
  });
});

describe('a map', () => {
  test('is offered only where a dimension has shapes', async () => {
    const page = await open(`${ALL}&chart=bar`, { at: 'prod/en/t/bare/fact_farms' });
    expect(await link(page, 'Map').count()).toBe(0);
    await page.goto(`${origin}/prod/en/t/bare/fact_farms?chart=map`);
    await page.getByRole('table').waitFor();
    await page.goto(`${origin}/prod/en/t/farms/fact_farms?${ALL}`);
    await link(page, 'Map').click();
    await expect.poll(() => coloursOf(page)).toHaveLength(9);
  });

  test.each(['', '&fo=1&fz=1'])('has no data in grey, and zero in colour%s', async (hiding) => {
    const page = await open(`${ALL}&chart=map${hiding}`);
    const colours = await coloursOf(page);
    expect(colours.map((one) => one === GREY)).toEqual([true, ...Array(8).fill(false)]);
    const signs = await page.locator('.legend path').all();
    const classes = await Promise.all(signs.map((one) => one.getAttribute('fill')));
    const labels = await legendOf(page);
    expect(labels.at(-1)).toBe('No data');
    for (const at of counties.slice(1, -1)) {
      const label = labels[classes.indexOf(colours[at])].replaceAll(',', '');
      const [from, to = Infinity] = label.replace('<', '0').match(/\d+/g)!.map(Number);
      expect(harvest(at, 2012)).toSatisfy((value) => value >= from && value < to, label);
    }
    expect(await shapesOf(page, STRIPED)).toHaveLength(8);
    expect(await notesOf(page)).toEqual(['Not on the map: Yew']);
  });

  test('starts at the latest period, and the keyboard steps back on one scale', async () => {
    const page = await open(`${ALL}&chart=map`, PHONE);
    const [legend, colours] = [await legendOf(page), await coloursOf(page)];
    expect(await titlesOf(page)).toEqual(['2012']);
    expect(await barriersOn(page)).toEqual([]);
    await page.getByRole('slider', { name: 'Year' }).focus();
    for (const year of ['2011', '2010', '2000']) {
      await page.keyboard.press('ArrowLeft');
      await page.waitForURL(new RegExp(`series-time=${year}`));
      await expect.poll(() => page.locator('[aria-busy="true"]').count()).toBe(0);
      expect(await page.locator(':focus').getAttribute('aria-valuetext')).toBe(year);
    }
    await expect.poll(() => coloursOf(page)).not.toEqual(colours);
    expect([await titlesOf(page), await legendOf(page)]).toEqual([['2000'], legend]);
  });
});

test.each([
  `${ALL}&chart=line`,
  'chart=map',
  `${ALL}&chart=map&calculate=growth`,
  `${MEASURES}&chart=map`,
])('a chart opens with at most three requests at %s', async (query) => {
  const page = await open(query);
  await page.waitForLoadState('networkidle');
  const asked = await page.evaluate(() =>
    performance.getEntriesByType('resource').map(({ name }) => name),
  );
  expect(asked.filter((name) => name.includes('/graphql')).length).toBeOneOf([2, 3]);
});

describe('a saved image', () => {
  test('has the title, the unit, the legend, the notes on what it draws and the source', async () => {
    const page = await open(`${ALL}&chart=line&series-area=c3&series-area=c5`);
    const { texts } = await savedSvg(page);
    expect(texts.slice(0, 2)).toEqual(['Farms', 'Harvest (tonnes)']);
    expect(texts.slice(texts.indexOf('Elm'))).toEqual([
      'Elm',
      'Box',
      'Flagged in the source: estimated (e)',
      'County: Borders of 2012.',
      'Elm: Without its islands.',
      'County: the chart shows 2 of 11.',
      'Source: The farm survey',
      'Kuutio',
    ]);
  });

  test('of a map is a PNG with its colours, as wide from a phone as from anywhere', async () => {
    const page = await open(`${ALL}&chart=map`, PHONE);
    const { name, bytes } = await saved(page, 'PNG');
    expect([name, bytes.readUInt32BE(16)]).toEqual(['farms.png', 1920]);
    const across = await page.evaluate(async (data) => {
      const image = Object.assign(new Image(), { src: `data:image/png;base64,${data}` });
      await image.decode();
      const context = new OffscreenCanvas(image.width, 1).getContext('2d')!;
      context.drawImage(image, 0, -image.height * 0.45);
      return [...context.getImageData(0, 0, image.width, 1).data];
    }, bytes.toString('base64'));
    for (const colour of await coloursOf(page))
      expect(Buffer.from(across).toString('hex')).toContain(`${colour!.slice(1)}ff`);
  });
});

test.each(['line', 'map'])('a name stays text in a %s, its tooltip and its image', async (kind) => {
  const page = await open(`row=area-c2.c3.&${HARVEST}&chart=${kind}`);
  const [{ x, y }] =
    kind === 'map' ? await placesOf(page) : await shapesOf(page, `[fill="${BLUE}"]`);
  await page.mouse.move(x, y);
  await expect.poll(() => page.locator('.tooltip').textContent()).toContain(MARKUP);
  expect(await page.locator('.chart img').count()).toBe(0);
  const { texts, tags } = await savedSvg(page);
  expect(tags.filter((tag) => ['img', 'parsererror'].includes(tag))).toEqual([]);
  // A map names its places only in tooltips.
  expect(texts.includes(MARKUP)).toBe(kind === 'line');
});

test.each([
  ['line', 'County: the chart shows 6 of 11.'],
  ['map', 'Not on the map: Yew'],
])('an embedded %s has its title, notes and source, and no controls', async (kind, note) => {
  const page = await open(`${ALL}&chart=${kind}`, {
    at: 'embed/prod/en/t/farms/fact_farms',
    ...PHONE,
  });
  const text = await page.locator('body').innerText();
  for (const one of ['Harvest (tonnes)', 'estimated (e)', note, 'Source: The farm survey'])
    expect(text).toContain(one);
  expect(await page.locator('main :is(button, input):visible').count()).toBe(0);
  expect(await barriersOn(page)).toEqual([]);
});
