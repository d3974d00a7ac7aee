import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { server } from '../support/cli.js';

let demo;
beforeAll(async () => {
  demo = await server(['demo']);
});

describe('the demo', () => {
  test('stores totals that are the sums, and means weighted by population', async () => {
    const years = (
      cube,
    ) => `cube(path: "demo/gapminder/${cube}") { slice(by: [{ dimension: "time" }]) { cells {
      value drill(by: { dimension: "area" }) { value drill(by: { dimension: "area" }) { value } } } } }`;
    const { people, health } = await demo.data(
      `{ people: ${years('fact_people')} health: ${years('fact_health')} }`,
    );
    const check = (population, life) => {
      const sum = (of) =>
        population.drill.reduce((total, part, at) => total + part.value * of(at), 0);
      expect(population.value).toBe(sum(() => 1));
      expect(life.value).toBeCloseTo(sum((at) => life.drill[at].value) / population.value, 1);
    };
    expect(people.slice.cells).toHaveLength(11);
    people.slice.cells.forEach((world, year) => {
      const life = health.slice.cells[year];
      check(world, life);
      world.drill.forEach((region, at) => check(region, life.drill[at]));
    });
  });

  test('speaks three languages', async () => {
    const { cube } = await demo.data(`{ cube(path: "demo/gapminder/fact_people") {
      nodes(select: { dimension: "area", codes: ["FI"] }) { name fi: name(lang: "fi") sv: name(lang: "sv") } } }`);
    expect(cube.nodes).toEqual([{ name: 'Finland', fi: 'Suomi', sv: 'Finland' }]);
  });
});

const pages = [
  'README.md',
  ...readdirSync('docs', { recursive: true }).map((name) => `docs/${String(name)}`),
];
const shown = pages
  .filter((page) => page.endsWith('.md'))
  .flatMap((page) =>
    [
      ...readFileSync(page, 'utf8').matchAll(/```graphql\n([^]*?)```(?:\s*```json\n([^]*?)```)?/g),
    ].map(([, query, answer], at) => ({ page, number: at + 1, query, answer })),
  );

describe('the docs', () => {
  test('show queries', () => {
    expect(shown.filter(({ page, answer }) => page === 'README.md' && answer)).not.toEqual([]);
  });

  test.each(pages.filter((page) => page.endsWith('.md')))(
    '%s links to files and headings that exist',
    (page) => {
      const anchorsIn = (file) =>
        [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
          heading
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .replaceAll(' ', '-'),
        );
      const links = [...readFileSync(page, 'utf8').matchAll(/\]\(([^):#]*)(?:#([^)]*))?\)/g)];
      const broken = links.filter(([, to, anchor]) => {
        const file = to ? path.join(page, '..', to) : page;
        return !existsSync(file) || (anchor && !anchorsIn(file).includes(anchor));
      });
      expect(broken.map(([link]) => link)).toEqual([]);
    },
  );

  test.each(shown)(
    '$page: query $number runs on the demo, with the answer shown',
    async ({ query, answer }) => {
      const data = await demo.data(query, { path: /^# (\/\S+)/.exec(query)?.[1] });
      const expected = answer ? JSON.parse(answer) : data;
      expect(data).toEqual(expected.data ?? expected);
    },
  );
});
