import { expect, test } from 'vitest';
import { readDraft } from '../../src/import/read.js';
import { Report } from '../../src/import/report.js';
import { careWith } from '../support/care.js';
import { folderWith } from '../support/files.js';

const REGIONS = 'urn:area:north;password;;hush-north\nurn:area:south;password;;hush-south';
const TWO = 'urn:cube:care;password;;hush-reader\nurn:cube:care;Password;;hush-master';
const NATIONAL = { 'fact_national.csv': 'time_key;measure_key;val\nyears;patients;1\n' };

async function warnings(meta, more = {}) {
  const report = new Report();
  await readDraft(
    folderWith({ ...careWith({ meta }), ...more }),
    { subject: 'a', key: 'b' },
    report,
  );
  expect(report.count('error')).toBe(0);
  expect(report.lines().join()).not.toContain('hush');
  return report.lines().filter((line) => line.includes('password'));
}

test('a cube that lacks the guarded dimension and a password is warned of', async () => {
  expect(await warnings(REGIONS, NATIONAL)).toEqual([
    expect.stringMatching(/^warning: fact_national.csv.*in "area" opens the whole of the cube/),
  ]);
});

test('so is one that lacks the guarded measures', async () => {
  const meta = `urn:measure:cost;password;;hush-cost
    urn:measure:rates;password;;hush-rates
    urn:n;is;;fact_national
    urn:n;measure;;urn:measure:patients`;
  expect(await warnings(meta, NATIONAL)).toEqual([
    expect.stringMatching(/in "measure" opens the whole of the cube "fact_national"/),
  ]);
});

test("a region's password is warned of where no other region has one", async () => {
  expect(await warnings('urn:area:north;password;;hush-north')).toEqual([
    expect.stringMatching(/meta.csv line 54: .* opens the whole of the cube "fact_care"/),
  ]);
});

test("a cube's password that opens more than in tiku is warned of", async () => {
  expect(await warnings(`${TWO}\n${REGIONS}`)).toEqual([
    expect.stringMatching(/meta.csv line 54: .*In tiku only a cube's last password does/),
  ]);
});

test.each([
  ['regions that each have a password', REGIONS, {}],
  ['a password on the root', 'urn:area:fi;password;;hush-all', {}],
  ['two passwords of a cube whose nodes have none', TWO, {}],
  ['one password of a cube beside the regions', `${REGIONS}\nurn:cube:care;password;;hush`, {}],
  [
    'a national cube with its own',
    `${REGIONS}\nurn:n;is;;fact_national\nurn:n;password;;hush`,
    NATIONAL,
  ],
])('there is no warning for %s', async (_, meta, more) => {
  expect(await warnings(meta, more)).toEqual([]);
});
