import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { kuutio, server } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { IMPORTS } from './questions.js';
import { hasRelease, releasedSource } from './released.js';

const HARVEST = `{ cube(path: "farming/harvest") {
  slice(by: { dimension: "crop", codes: ["01", "02"] }, where: { dimension: "year", codes: ["2024"] }) {
    values } } }`;

/** The release's command line, run from its source. */
function releasedProgram() {
  return { bin: path.join(releasedSource(), 'cli/bin.ts'), env: { NODE_OPTIONS: '--import tsx' } };
}

test.runIf(hasRelease)(
  'a data folder that the release wrote is served, searched and imported to',
  async () => {
    const dataDir = folderWith();
    const there = ['--data-dir', dataDir];
    const written = await kuutio(['import', ...IMPORTS[1], ...there], releasedProgram());
    expect(written).toMatchObject({ status: 0 });
    expect(readFileSync(path.join(dataDir, 'postgres/cluster/PG_VERSION'), 'utf8')).toBe('18\n');

    const api = await server(['serve', ...there]);
    expect(
      await api.data('{ cubes(text: "harvets 2024") { cubes { dataset { path } } } }'),
    ).toEqual({
      cubes: { cubes: [{ dataset: { path: 'farming/harvest' } }] },
    });
    expect(await kuutio(['import', ...IMPORTS[2], ...there])).toMatchObject({ status: 0 });
    expect(await api.data(HARVEST)).toEqual({ cube: { slice: { values: [10.5, 20] } } });
    const loans = await api.data('{ cube(path: "culture/loans") { cell { value } } }');
    expect(loans).toEqual({ cube: { cell: { value: 82 } } });
    await api.stop();
  },
);
