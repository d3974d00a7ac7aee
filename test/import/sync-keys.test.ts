import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assignKeys } from '../../src/import/sync/keys.js';

const place = fc
  .tuple(
    fc.array(fc.constantFrom('a', 'b', 'B', '2'), { maxLength: 2 }),
    fc.constantFrom('t.px', 'T.PX', 't.csv', 't-a.px', 't-2.px', 't 2.px', 't_2.px', 'u.px'),
  )
  .map(([topics, name]) => ['s', ...topics, name].join('/'));

/** Adds a table at a path, or moves one into that path's folder. */
const step = fc.record({ path: place, moved: fc.option(fc.nat()) });

test('keys stay unique, and with their tables, as tables are added and moved', () => {
  fc.assert(
    fc.property(fc.array(fc.array(step, { maxLength: 4 }), { maxLength: 6 }), (rounds) => {
      // A table's place in this list is its content too.
      const paths: string[] = [];
      let known = [];
      for (const steps of rounds) {
        // A new file at a path that had one in the last sync is that table, changed.
        const used = new Set(paths.map((path) => path.toLowerCase()));
        for (const { path, moved } of steps) {
          const at = moved === null || paths.length === 0 ? paths.length : moved % paths.length;
          const to = path.replace(/[^/]+$/, (name) => paths[at]?.split('/').at(-1) ?? name);
          if (!used.has(to.toLowerCase()) && !paths.includes(to)) paths[at] = to;
        }
        const files: any = paths.toSorted().map((path) => ({
          path,
          options: {},
          folders: path
            .split('/')
            .slice(0, -1)
            .map((name) => ({ name })),
        }));
        const contentOf = ({ path }) => String(paths.indexOf(path));
        const { tables } = assignKeys(files, {
          root: '/r',
          known,
          contentOf,
          isUnread: () => false,
        });
        expect(new Set(tables.map(({ key }) => key.toLowerCase())).size).toBe(paths.length);
        const keys = new Map(tables.map((table) => [contentOf(table), table.key]));
        for (const { key, origin } of known) expect(keys.get(origin.content)).toBe(key);
        known = tables.map((table) => ({
          subject: 's',
          key: table.key,
          runs: [],
          origin: { tree: '/r', path: table.path, content: contentOf(table) },
        }));
      }
    }),
    { seed: 19, numRuns: 1000 },
  );
});
