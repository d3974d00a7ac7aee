import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, inject, it } from 'vitest';
import { buildDataset } from '../../src/index.js';
import { start } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { clientOf } from '../support/gateway.js';

describe('the programs in docs/library.md', () => {
  let cwd;
  const run = (name, env = {}) => start([], { bin: name, cwd, env });

  // They are type-checked and built as in a project that has installed the package.
  beforeAll(async () => {
    const blocks = readFileSync('docs/library.md', 'utf8').matchAll(
      /```ts\n\/\/ (\S+)\n([^]*?)```/g,
    );
    const programs = Object.fromEntries([...blocks].map(([, name, text]) => [name, text]));
    cwd = folderWith({ ...programs, 'package.json': '{ "type": "module" }' });
    cpSync('examples/shop', path.join(cwd, 'shop'), { recursive: true });
    mkdirSync(path.join(cwd, 'node_modules'));
    symlinkSync(path.resolve('.'), path.join(cwd, 'node_modules/kuutio'));
    symlinkSync(path.resolve('node_modules/@types'), path.join(cwd, 'node_modules/@types'));
    const tsc = path.resolve('node_modules/typescript/bin/tsc');
    const options = '--strict --skipLibCheck --module nodenext --types node'.split(' ');
    await promisify(execFile)(process.execPath, [tsc, ...options, ...Object.keys(programs)], {
      cwd,
    }).catch(({ stdout }) => expect.fail(stdout));
  }, 300_000);

  it("serve a source of one's own, in a server of one's own", async () => {
    const { child, done, stop } = run('server.js', { PORT: '0' });
    const [address] = await Promise.race([
      once(child.stdout, 'data'),
      done.then(({ stderr }) => expect.fail(stderr)),
    ]);
    const origin = `http://127.0.0.1:${JSON.parse(address).port}`;
    const api = clientOf((rest, init) => fetch(`${origin}/statistics${rest}`, init));
    const { cube } = await api.data(`{ cube(path: "culture/library/loans") { name(lang: "fi")
      slice(by: [{ dimension: "branch", total: true }]) { cells { formatted share(dimension: "branch") } } } }`);
    expect(cube).toMatchObject({
      name: 'Kirjastolainat',
      slice: {
        cells: [
          { formatted: '1,000', share: 0.8 },
          { formatted: '250', share: 0.2 },
          { formatted: '1,250' },
        ],
      },
    });
    const typed = { path: '/prod/en/culture/library/graphql' };
    expect(await api.data('{ loans { loans } }', typed)).toEqual({ loans: [{ loans: 1250 }] });
    expect(await (await fetch(origin)).text()).toBe('My own page');
    await stop();
  });

  it("use Kuutio's providers, and end once they are closed", async () => {
    const { status, stdout } = await run('both.js', { DATABASE_URL: inject('databaseUrl') }).done;
    expect([status, JSON.parse(stdout).data.dataset.cubes]).toEqual([
      0,
      [{ key: 'sales' }, { key: 'repairs' }],
    ]);
  });

  it('write a model as a file and as a bundle', async () => {
    expect(await run('expand.js').done).toMatchObject({ status: 0, stderr: '' });
    expect(JSON.parse(readFileSync(path.join(cwd, 'shop.json'), 'utf8')).cubes).toHaveLength(2);
    expect(readdirSync(path.join(cwd, 'shop.cubesmodel'))).toContain('cube_repairs.json');
  });
});

it('refuses an outline that has a key twice', async () => {
  const root = { key: 'a', level: 'root', children: [{ key: 'a', level: 'leaf' }] };
  const backend = { read: async () => [] };
  await expect(
    buildDataset([
      { key: 'c', dimensions: [{ key: 'd', root }], measures: [{ key: 'm' }], backend },
    ]),
  ).rejects.toThrow('Dimension "d" has the key "a" twice.');
});
