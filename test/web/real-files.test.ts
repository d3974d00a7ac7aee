// Pages over other people's datasets, against an answer captured from THL.
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { server } from '../support/cli.js';
import { barriersOn, hasBrowser, textsOf, visit } from './browser.js';

const data = process.env.KUUTIO_TEST_DATA;

describe.skipIf(!data || !hasBrowser)('real files', () => {
  let files;
  beforeAll(async () => {
    const { origin } = await server([
      'serve',
      `${data}/hydra/thl-hospital`,
      `${data}/hydra/assistance`,
    ]);
    files = `${origin}/prod/fi/files`;
  });
  const figuresOn = async (page) =>
    (await textsOf(page.locator('tbody td'))).map((text) => text.replaceAll(' ', ''));

  test.each(['', '?row=area-2079&column=time-6656&filter=speciality-17958&filter=measure-17881'])(
    "the hospital cube's page%s holds THL's cells",
    async (query) => {
      const { value } = JSON.parse(
        readFileSync(`${data}/tiku-answers/hospital.json`, 'utf8'),
      ).dataset;
      const page = await visit(`${files}/thl-hospital/fact_thil_perus03j${query}`);
      await expect
        .poll(async () =>
          Object.fromEntries([...(await figuresOn(page)).entries()].filter(([, text]) => text)),
        )
        .toEqual(value);
    },
  );

  test("tiku's summary of all kinds of chart draws each of them", async () => {
    const source = readFileSync(`${data}/hydra/assistance/demo2.xml`, 'utf8');
    const page = await visit(`${files}/assistance/summary_demo2`);
    await expect
      .poll(() => page.locator('.drawing svg[viewBox]').count())
      .toBe(source.match(/>(line|bar|pie|gauge)<\/type>/g)!.length);
    expect(await barriersOn(page)).toEqual([]);
  });
});

test.skipIf(!data || !hasBrowser)(
  "a PxWeb database's catalogue names its subjects and topics",
  async () => {
    const { origin } = await server(['serve', `${data}/pxweb`]);
    const page = await visit(`${origin}/prod/sv/`);
    await expect.poll(() => textsOf(page.locator('.subject h2'))).toEqual(['Miljö', 'Befolkning']);
    expect(await textsOf(page.locator('.topic'))).toContain('Avfall');
  },
);
