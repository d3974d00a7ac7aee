import { beforeAll, describe, expect, test } from 'vitest';
import { care, careWith } from '../support/care.js';
import { onSchema, server } from '../support/cli.js';
import { load, newDatabase } from '../support/gateway.js';
import { barriersOn, button, download, hasBrowser, link, pickerOf } from './browser.js';
import { rowsOf, textsOf, visit } from './browser.js';

const MARKUP = '<img src=x onerror=alert(1)><b>{b|bold}</b>';
const SCRIPT_LINK = 'javascript:alert(1)';

const report = (head = '') => `<summary drill="yes">${head}
  <presentation><type>bar</type><dim>area</dim><stage>region</stage></presentation>
  <presentation><type>pie</type><dim>area</dim><stage>region</stage></presentation>
</summary>`;

let origin;
let oldRun;
beforeAll(async () => {
  if (!hasBrowser) return;
  const database = newDatabase();
  const meta = `urn:cube:care;password;;sesame
    urn:area:north;password;;north-word
    urn:area:south;password;;south-word`;
  await load(database, 'health/locked', {
    ...careWith({ meta }),
    'brief.xml': report('<title>Brief</title>'),
  });
  oldRun = await load(database, 'health/open', care);
  await load(database, 'health/open', careWith({ facts: 'fi;y2022;patients;1' }));
  await load(database, 'health/open', careWith({ facts: 'fi;y2022;patients;2' }), {
    state: 'test',
  });

  const marked = careWith({ meta: `urn:area:south;description;;${MARKUP} ${SCRIPT_LINK}` });
  await load(database, 'health/marked', {
    ...marked,
    'meta.csv': marked['meta.csv'].replace(/;en;(South|Care|Area|persons)$/gm, `;en;${MARKUP}`),
    'brief.xml':
      report(`<title>$$area.value$$</title><link>${SCRIPT_LINK}</link><note>${SCRIPT_LINK}</note>
      <select id="area"><dim>area</dim><default>south</default></select>`),
  });
  ({ origin } = await server([
    'serve',
    ...onSchema(database.schema),
    '--preview-password',
    'early',
  ]));
});

async function logIn(page, password: string) {
  await page.getByLabel('Password').fill(password);
  await page.keyboard.press('Enter');
}

describe('a locked cube', () => {
  test('opens with its password, and closes on logging out', async () => {
    const page = await visit(`${origin}/prod/en/health/locked/`);
    await expect.poll(() => textsOf(page.locator('.item .tag'))).toEqual(['Locked', 'Locked']);
    await link(page, 'Care').click();
    await logIn(page, 'barley');
    await expect
      .poll(() => page.getByRole('alert').textContent())
      .toBe('That password is not right.');
    expect(await barriersOn(page)).toEqual([]);
    await logIn(page, 'sesame');
    await expect.poll(() => rowsOf(page)).toContain('South||600|750|1,100');
    expect((await download(page, page, 'CSV')).text).toContain('600,750,1100');

    await page.goto(`${origin}/prod/en/health/locked/summary_brief`);
    await expect.poll(() => textsOf(page.locator('.drawing.bar text'))).toContain('1,100');
    await button(page, 'Log out').click();
    await page.getByLabel('Password').waitFor();
    expect(await page.locator('main').textContent()).not.toContain('1,100');
    await page.goBack();
    await page.getByRole('heading', { name: 'Care' }).waitFor();
    await page.getByLabel('Password').waitFor();
    expect(await rowsOf(page)).toEqual([]);
  });

  test("shows the holder of a node's password that branch alone", async () => {
    const page = await visit(`${origin}/prod/en/health/locked/fact_care`);
    await logIn(page, 'north-word');
    await expect.poll(() => rowsOf(page)).toContain('North||210|260|');
    expect(await page.locator('main').textContent()).not.toMatch(/South|1,100/);
    expect(await (await pickerOf(page, 'Area')).textContent()).not.toContain('South');
  });
});

describe('a run that is not the published one', () => {
  test('needs the preview password, and is marked', async () => {
    const page = await visit(`${origin}/test/en/`);
    await logIn(page, 'late');
    await expect
      .poll(() => page.getByRole('alert').textContent())
      .toBe('That password is not right.');
    await logIn(page, 'early');
    await link(page, 'Care').click();
    await expect.poll(() => rowsOf(page)).toContain('Whole country|2|800|1,000|1,500');
    expect(await textsOf(page.locator('.banner'))).toEqual([
      'Test version These figures are not published, and may change.',
    ]);
    expect(await barriersOn(page)).toEqual([]);
  });

  test('is marked when `run_id` picks it', async () => {
    const page = await visit(`${origin}/prod/en/health/open/fact_care?run_id=${oldRun}`);
    await button(page, 'Sort by 2024').click();
    await expect.poll(async () => (await rowsOf(page))[1]).toBe('Whole country||800|1,000|1,500');
    await link(page, 'Show the current version').click();
    await expect.poll(() => rowsOf(page)).toContain('Whole country|1|800|1,000|1,500');
    expect(await page.locator('.banner').count()).toBe(0);
  });
});

describe("a dataset's text", () => {
  const injected = (page) => page.locator('body :is(img, b, [href^="javascript" i])').count();

  test('stays text in the catalogue, a table, a picker and a description', async () => {
    const page = await visit(`${origin}/prod/en/health/marked/`);
    await link(page, MARKUP).click();
    await expect.poll(() => rowsOf(page)).toContain(`${MARKUP}||600|750|1,100`);
    await button(page, `About ${MARKUP}`).click();
    await page.getByText(`${MARKUP} ${SCRIPT_LINK}`).waitFor();
    expect(await injected(page)).toBe(0);
    await page.keyboard.press('Escape');
    await page.locator('.pick').first().click();
    await page.getByRole('treeitem', { name: MARKUP }).waitFor();
    expect(await injected(page)).toBe(0);
  });

  test('stays text in a summary, its charts and their tooltips', async () => {
    const page = await visit(`${origin}/prod/en/health/marked/summary_brief`);
    await expect.poll(() => textsOf(page.locator('h1'))).toEqual([MARKUP]);
    await expect.poll(() => textsOf(page.locator('.drawing.bar text'))).toContain(MARKUP);
    await page.locator('.drawing.bar [fill="#0072b2"]').first().hover();
    await expect.poll(() => textsOf(page.locator('.tooltip'))).toEqual([`${MARKUP}1,100`]);
    await page.getByText(SCRIPT_LINK).waitFor();
    expect(await injected(page)).toBe(0);
  });
});

test("the policy lets nothing run but the app's own script", async () => {
  const page = await visit(`${origin}/prod/en/`, { allowed: /Content Security Policy/ });
  const policy = (await page.reload())!.headers()['content-security-policy'];
  expect(policy).toMatch(/^default-src 'none'; script-src 'self'; /);
  expect(policy).not.toMatch(/unsafe|\*|https?:/);
  const refused = await page.evaluate(
    () =>
      new Promise((resolve) => {
        addEventListener('securitypolicyviolation', (event) => resolve(event.effectiveDirective));
        const script = document.createElement('script');
        script.textContent = 'document.body.dataset.ran = "yes"';
        document.body.append(script);
      }),
  );
  expect(refused).toBe('script-src-elem');
  expect(await page.locator('body').getAttribute('data-ran')).toBeNull();
});
