// Random facts, passwords and callers, against a reading of docs/star-models.md that goes fact by fact.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { basic } from '../support/gateway.js';
import { meta } from './chain.js';
import { servingModels, tablesOf } from './support.js';

const LEVELS = { place: ['region', 'town'], kind: ['kind'] };
type Named = keyof typeof LEVELS;

const MODEL = {
  name: 'm',
  cubes: [
    {
      name: 'f',
      dimensions: ['store', 'product'],
      measures: ['amount'],
      aggregates: [{ name: 'sum', function: 'sum', measure: 'amount' }],
      mappings: { 'store.region': 'region', 'store.town': 'town', 'store.kind': 'kind' },
    },
  ],
  dimensions: [
    {
      name: 'store',
      levels: ['region', 'town', 'kind'],
      hierarchies: Object.entries(LEVELS).map(([name, levels]) => ({ name, levels })),
    },
    { name: 'product' },
  ],
};

const PLACES = ['*', 'a', 'b', 'c', 'a,x', 'a,y', 'b,x', 'b,y', 'c,x', 'c,y'];
const password = fc.constantFrom('p', 'q');
const fact = fc.record({
  region: fc.constantFrom('a', 'b', 'c'),
  town: fc.constantFrom('x', 'y'),
  kind: fc.constantFrom('k', 'l', 'm'),
  product: fc.constantFrom('tea', 'jam'),
});
const scene = fc.record({
  rows: fc.array(fact, { minLength: 6, maxLength: 12 }),
  locks: fc.dictionary(fc.constantFrom(...PLACES), password, { minKeys: 2, maxKeys: 5 }),
  kindLock: fc.option(password, { freq: 2 }),
  picks: fc.array(fc.nat(), { minLength: 3, maxLength: 3 }),
});

test(
  'a caller gets open nodes whole, and otherwise only open facts',
  { timeout: 120_000 },
  async () => {
    let withClosedFacts = 0;
    await fc.assert(
      fc.asyncProperty(scene, async ({ rows, locks, kindLock, picks }) => {
        // Each amount is a power of two, so a sum tells which facts are in it.
        const facts = rows.map((row, at) => ({ ...row, id: at + 1, amount: 2 ** at }));
        type Fact = (typeof facts)[number];
        const values = facts.map(
          (one) =>
            `(${one.id}, '${one.region}', '${one.town}', '${one.kind}', '${one.product}', ${one.amount})`,
        );
        const tables = await tablesOf(`
        CREATE TABLE f (id int, region text, town text, kind text, product text, amount int);
        INSERT INTO f VALUES ${values.join()}`);
        const api = await servingModels(tables, {
          'm.json': MODEL,
          'meta.csv': meta(
            'member:product:tea;password;;p',
            ...Object.entries(locks).map(([key, one]) => `member:store:${key};password;;${one}`),
            ...(kindLock ? [`node:store:kind:k;password;;${kindLock}`] : []),
          ),
        });
        const ask = (fields) => api.cube('m/f').data(fields, { headers: basic('p') });

        const rules = { place: locks, kind: { '*': locks['*'], ...(kindLock && { k: kindLock }) } };
        const deciding: Named[] = kindLock ? ['place', 'kind'] : ['place'];
        const lineOf = (one: Fact, named: Named) => [
          '*',
          ...LEVELS[named].map((_, at) =>
            LEVELS[named]
              .slice(0, at + 1)
              .map((l) => one[l])
              .join(),
          ),
        ];
        const allows = (line: string[], named: Named) =>
          (line.map((key) => rules[named][key]).findLast(Boolean) ?? 'p') === 'p';
        const isOpenFact = (one: Fact) =>
          deciding.every((named) => allows(lineOf(one, named), named));
        const under = (key, named: Named) =>
          facts.filter((one) => lineOf(one, named).includes(key));
        const isOpenNode = (key, named: Named) =>
          under(key, named).every((one) => {
            const line = lineOf(one, named);
            return deciding.every((by) =>
              allows(by === named ? line.slice(0, line.indexOf(key) + 1) : lineOf(one, by), by),
            );
          });
        const openNodes = (named: Named) =>
          [...new Set(facts.flatMap((one) => lineOf(one, named).slice(1)))]
            .filter((key) => isOpenNode(key, named))
            .sort();
        const sum = (some: Fact[]) => some.reduce((total, one) => total + one.amount, 0) || null;
        const isRootOpen = (locks['*'] ?? 'p') === 'p';
        const open = facts.filter(isOpenFact);
        if (open.length < facts.length) withClosedFacts++;

        const listed = (await ask('facts { total rows }')).facts;
        expect(listed.rows.map(({ id }) => id)).toEqual(open.map(({ id }) => id));
        expect(listed.total).toBe(open.length);

        for (const named of ['place', 'kind'] as const) {
          const on = (rest) => `{ dimension: "store", hierarchy: "${named}", ${rest} }`;
          const keys = openNodes(named);
          const { dimension } = await ask(
            `dimension(key: "store") { nodes(hierarchy: "${named}") { key } }`,
          );
          expect(dimension.nodes.map(({ key }) => key).sort()).toEqual(['*', ...keys]);
          if (keys.length === 0) continue;

          const chosen = [...new Set(picks.map((at) => keys[at % keys.length]))];
          const isChosen = (one: Fact) => lineOf(one, named).some((key) => chosen.includes(key));
          const cut = on(`keys: ${JSON.stringify(chosen)}`);
          const found = await ask(`
          each: slice(by: [${on(`keys: ${JSON.stringify([...keys, '*'])}`)}]) { values }
          set: cell(at: [${cut}]) { value }
          withRoot: cell(at: [${on(`keys: ["*", "${keys[0]}"]`)}]) { value }
          facts(where: [${cut}]) { total }
          whole: slice(by: [{ dimension: "measure" }]) { split(by: [${cut}]) { outside { values } } }`);
          expect(found.each.values).toEqual([
            ...keys.map((key) => sum(under(key, named))),
            isRootOpen ? sum(facts) : null,
          ]);
          expect(found.set.value).toBe(sum(facts.filter(isChosen)));
          expect(found.withRoot.value).toBe(sum(isRootOpen ? facts : open));
          expect(found.facts.total).toBe(open.filter(isChosen).length);
          expect(found.whole.split.outside.values).toEqual([
            isRootOpen ? sum(open.filter((one) => !isChosen(one))) : null,
          ]);

          const other = named === 'place' ? 'kind' : 'place';
          const across = openNodes(other);
          if (across.length === 0) continue;
          const by = `{ dimension: "store", hierarchy: "${other}", keys: ${JSON.stringify(across)} }`;
          const { slice } = await ask(`slice(by: [${by}], where: [${cut}]) { values }`);
          expect(slice.values).toEqual(
            across.map((key) => sum(under(key, other).filter(isChosen))),
          );
        }
      }),
      { seed: 17, numRuns: 20 },
    );
    expect(withClosedFacts).toBeGreaterThan(10);
  },
);
