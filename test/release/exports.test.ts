import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, inject, test } from 'vitest';
import { folderWith } from '../support/files.js';

const at = (file) => fileURLToPath(new URL(file, import.meta.url));
const node = (...args) => spawnSync(process.execPath, args, { encoding: 'utf8' });

test('a program written against the release has no type errors', () => {
  const tsc = at('../../node_modules/typescript/bin/tsc');
  const options = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --types node';
  const outcome = node(tsc, ...options.split(' '), at('program.ts'));
  expect(outcome).toMatchObject({ stdout: '', status: 0 });
});

test('a program written against the release gets the same answer', () => {
  const args = [inject('databaseUrl'), at('../../examples/shop/model.json'), folderWith()];
  const { status, stdout, stderr } = node('--import', 'tsx', at('program.ts'), ...args);
  expect({ status, stderr }).toMatchObject({ status: 0 });
  expect(JSON.parse(stdout)).toEqual({
    answer: {
      data: {
        subjects: [{ key: 'models' }, { key: 'own' }],
        built: { name: 'Loans', slice: { values: [1000, 250] } },
        made: { cell: { text: '1000.0' }, facts: { total: 1, rows: [{ book: 'Kalevala' }] } },
      },
    },
    used: ['built/loans', 'made/loans'],
  });
});
