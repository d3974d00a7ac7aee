import { expect, test } from 'vitest';
import { checkDraftDocuments } from '../../src/cli/check-summaries.js';
import { readDraft } from '../../src/import/read.js';
import { Report } from '../../src/import/report.js';
import { care } from '../support/care.js';
import { kuutio, onSchema } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { select, show, summary, TOWNS } from './reports.js';

const faulty = `<summary>
  <fact>fact_care</fact><titel>Report</titel>
  <select id="year" retain="yes"><dim>time</dim>
    <default>2021</default></select>
  <presentation id="trend"><type sort="up">line</type>
    <dim>tmie</dim></presentation>
  <presentation><type>info</type><rule>false</rule><content lang="en">Fine</content>
    <content lang="fi">$$yaer.value$$</content></presentation>
</summary>`;

async function check(files) {
  const report = new Report();
  const draft = await readDraft(
    folderWith({ ...care, ...files }),
    { subject: 'a', key: 'b' },
    report,
  );
  await checkDraftDocuments(draft, report);
  return report.lines().filter((line) => !/\.csv/.test(line));
}

test.each(['\n', '\r\n', '\r'])(
  'faults are warnings with their lines, which end in %j',
  async (end) => {
    expect(await check({ 'r.xml': faulty.replaceAll('\n', end) })).toEqual([
      'warning: r.xml line 2: <summary> has no element "titel", so it is passed over. Did you mean "title"?',
      expect.stringContaining('warning: r.xml line 3: <select> has no attribute "retain"'),
      `warning: r.xml line 4: the default "2021" is not one of the filter's options. Did you mean "2022"?`,
      'warning: r.xml line 5: the attribute sort should be one of asc, desc, none, not "up", so it is passed over.',
      'warning: r.xml line 6: the presentation "trend" is broken. Cube "fact_care" has no dimension "tmie". Did you mean "time"?',
      'warning: r.xml line 8: the presentation is broken. The summary has no filter or value "yaer". Did you mean "year"?',
    ]);
  },
);

test.each([
  [
    '<summary>\n  <title>a & b</title></summary>',
    'error: r.xml line 2: the XML is malformed at column 12',
  ],
  ['<summary>\n<fact>', 'error: r.xml line 1: the XML is malformed'],
  [
    '\n<!DOCTYPE summary [<!ENTITY a "b">]><summary/>',
    'error: r.xml line 2: a summary may not have a DOCTYPE',
  ],
  [summary(`<!-- ${'ä'.repeat(500_000)} -->`), 'error: r.xml line 1: the XML is over 1 MB'],
  [
    summary('<a>'.repeat(5000) + '</a>'.repeat(5000)),
    'error: r.xml line 1: the XML cannot be read',
  ],
  ['<report><summary/></report>', 'error: r.xml line 1: the root element should be "summary"'],
  ['<other/>', 'warning: r.xml: it has no <summary> element'],
  ['<summary><fact>fact_x</fact></summary>', 'warning: r.xml line 1: the summary cannot be shown'],
  [summary(select('a', 'area') + select('A', 'time')), 'repeats the id "A"'],
  [summary('<link>javascript:x</link>'), 'the link is not a web address'],
  [summary('<note>$$a.value$$</note>'), 'the note is shown as it is written'],
  [summary(show('map', TOWNS)), 'no shape has the code'],
  [summary(show('map', TOWNS, { type: 'geometry="towns"' })), 'no shapes called "towns"'],
])('fault %# is reported', async (xml, message) => {
  expect(await check({ 'r.xml': xml })).toEqual([expect.stringContaining(message)]);
});

test('a comment may speak of a DOCTYPE, and blank lines may come before the declaration', async () => {
  expect(
    await check({ 'r.xml': `\n<?xml version="1.0"?><!-- <!DOCTYPE -->${summary('')}` }),
  ).toEqual([]);
});

test('a name that several nodes share is warned about', async () => {
  const files = {
    'meta.csv': `${care['meta.csv']}urn:area:hki;name;en;South\n`,
    'r.xml': summary(show('bar', '<dim>area</dim><item>South</item>')),
  };
  expect(await check(files)).toEqual([
    expect.stringContaining('The one with the key "south" is taken'),
  ]);
});

test.each([
  '{"type":"FeatureCollection"',
  '{"type":"FeatureCollection","features":[{"geometry":{"type":"Point","coordinates":["1",2]}}]}',
  '{"type":"FeatureCollection","features":[1]}',
  '{"type":"Topology","arcs":[],"objects":{"a":{"type":"Polygon","arcs":[[3]]}}}',
])('the shapes %s are an error', async (text) => {
  expect(await check({ 'm.json': text })).toEqual([
    expect.stringContaining('error: m.json: the shapes cannot be read'),
  ]);
});

test('the command line passes a broken presentation, and stops at malformed XML', async () => {
  const [checked, imported] = await Promise.all([
    kuutio(['check', folderWith({ ...care, 'r.xml': faulty })]),
    kuutio([
      'import',
      folderWith({ ...care, 'r.xml': '<summary><a></summary>' }),
      '--as',
      'a/b',
      ...onSchema(),
    ]),
  ]);
  expect(checked).toMatchObject({ status: 0, stderr: expect.stringContaining('r.xml line 6') });
  expect(imported).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/r.xml line 1.*column 13[^]*Nothing was imported/),
  });
});
