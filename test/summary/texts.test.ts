import { expect, test } from 'vitest';
import { statementsDuring } from '../support/gateway.js';
import { IN_YEAR, info, REGIONS, reports, select, show, summary, YEAR } from './reports.js';

const value = (id, area, measure = 'Patients') =>
  `<value id="${id}"><bind dim="area">${area}</bind><bind dim="measure">${measure}</bind>${IN_YEAR}</value>`;
const VALUES =
  YEAR +
  value('all', 'Whole country') +
  value('Etelä', 'South') +
  value('withheld', 'Oulu') +
  value('empty', 'Oulu', 'Cost');

const TEXTS = [
  ['$$ALL.value$$ $$all.unit$$ in $$year.value$$', '1,000 persons in 2024'],
  ['$$towns.value$$: $$towns.code$$', 'Espoo, Helsinki: 049, 091'],
  ['$$towns.motto$$|$$towns.password$$', '$$all.value$$ &lt;b&gt;|'],
  ['$$withheld.value$$ $$empty.value$$', '.. ..'],
  [
    'a %%$$etelä.value$$ of them??etelä.value &lt; all.value%% %%never??false%% b',
    'a 750 of them b',
  ],
  ['5 %%%!??true%% $$all.value??false$$', '5 %!'],
  ['100%% sure, $$5 or $$6', '100%% sure, $$5 or $$6'],
  [
    '007\n   &amp;lt; &#228;&#xE4; <![CDATA[<i>]]> <b>bold</b>\n\n next',
    '007 &lt; ää <i> bold\n\nnext',
  ],
];

const RULES = [
  ['TRUE', true],
  ['1 + 2 * 3 == 7 &amp;&amp; (1 + 2) * 3 != 7', true],
  ['etelä.value / all.value >= 0.75', true],
  ['-all.value > 0 || 7 % 4 &lt;= 2', false],
  ['year.value == 2024', true],
  ['!(all.value > 5)', false],
  ['withheld.value >= 0', false],
  ['empty.value != 1', false],
  ['!(empty.value > 0)', false],
  ['empty.value > 0 || all.value > 0', true],
  ['1 / 0 > 1', false],
];

const api = await reports(
  {
    texts: summary(
      VALUES +
        select('towns', 'area', '<set>South</set><default>:first2:</default>') +
        TEXTS.map(([text]) => info(text)).join(''),
    ),
    rules: summary(VALUES + RULES.map(([rule], index) => info(index, rule)).join('')),
    code: summary(
      ['process.exit(1)', 'all.constructor', '"a" == "a"', 'true; true', '1 | 1', '[1]']
        .map((rule) => info('x', rule))
        .join(''),
    ),
    whole: summary(
      VALUES +
        '<note>$$empty.value$$</note>' +
        info('$$all.value$$', 'etelä.value > 0') +
        show('bar', `${REGIONS}${IN_YEAR}<rule>withheld.value > 0 || true</rule>`, {
          type: 'sort="asc"',
        }) +
        show('line', '<dim>time</dim>'),
      'drill="yes"',
    ),
    summary_named: `<SUMMARY ID="Named"><lang>fi</lang><lang>sv</lang>
      <subject lang="fi">Sairaalat</subject><title lang="fi">Katsaus $$year.value$$</title>
      <title lang="SV">Översikt %%$$all.value$$??true%%</title><note lang="fi"/><link>javascript:alert(1)</link>
      ${YEAR}${value('all', 'Koko maa', 'Potilaat')}${show('subtitle2', '<content lang="fi">Otsikko</content>')}</SUMMARY>`,
    latin: Buffer.from(
      `<?xml version="1.0" encoding="ISO-8859-15"?>${summary('<note>ä \xa4</note><link>www.example.org/a</link>')}`,
      'latin1',
    ),
    utf16: Buffer.from(
      `\ufeff<?xml version="1.0" encoding="UTF-16"?>${summary('<note>ä €</note>')}`,
      'utf16le',
    ),
    mislabelled: Buffer.from(
      `<?xml version="1.0" encoding="UTF-8"?>${summary('<note>ä \x80</note>')}`,
      'latin1',
    ),
    malformed: '<summary>\n<title></summary>',
    cubeless: '<summary><title>Lost</title><fact>fact_cure</fact></summary>',
  },
  { meta: 'urn:area:hki;motto;;"$$all.value$$ &lt;b&gt;"' },
);

test('placeholders and conditions are filled in, and what they give stays text', async () => {
  expect(await api.sketches('texts')).toEqual(TEXTS.map(([, filled]) => filled));
});

test('a rule hides a presentation unless its condition is known to hold', async () => {
  const shown = await api.sketches('rules');
  expect(RULES.map(([rule], index) => [rule, shown.includes(String(index))])).toEqual(RULES);
});

test('a condition that is code breaks its presentation', async () => {
  expect(await api.sketches('code')).toEqual(
    Array(6).fill(expect.stringContaining('cannot be read')),
  );
});

test.each(['', 'drill: { dimension: "area", keys: ["south"] }'])(
  'the values take one statement, and the presentations one (%s)',
  async (args) => {
    const { result, statements } = await statementsDuring(() => api.sketches('whole', args));
    expect(result).toHaveLength(3);
    expect(statements).toHaveLength(2);
  },
);

test("texts and numbers are in the caller's language, else in another", async () => {
  expect(await api.view('named', '', undefined, { path: '/graphql?lang=sv' })).toMatchObject({
    title: 'Översikt 1\u00a0000',
    subject: 'Sairaalat',
    note: null,
    presentations: [{ textKind: 'SUBTITLE2', content: 'Otsikko' }],
  });
});

test('a link is served only if it is a web address', async () => {
  expect((await api.view('named')).link).toBeNull();
  expect((await api.view('latin')).link).toBe('https://www.example.org/a');
});

test.each(['latin', 'utf16', 'mislabelled'])(
  'the encoding of %s.xml is understood',
  async (key) => {
    expect((await api.view(key)).note).toBe('ä €');
  },
);

test('summaries are listed by name without their figures, broken ones too', async () => {
  const { dataset } = await api.data(
    '{ dataset(path: "health/care") { summaries { path fi: name(lang: "fi") sv: name(lang: "sv") languages cube { key } } } }',
  );
  expect(dataset.summaries).toEqual(
    expect.arrayContaining([
      {
        path: 'health/care/summary_named',
        fi: 'Katsaus …',
        sv: 'Översikt',
        languages: ['fi', 'sv'],
        cube: { key: 'fact_care' },
      },
      {
        path: 'health/care/malformed',
        fi: 'malformed',
        sv: 'malformed',
        languages: [],
        cube: null,
      },
      { path: 'health/care/cubeless', fi: 'Lost', sv: 'Lost', languages: [], cube: null },
    ]),
  );
});

test.each(['oversikt', 'sairaala'])('a search for %s finds the summary', async (text) => {
  const { search } = await api.data(`{ search(text: "${text}") { ... on Summary { key } } }`);
  expect(search).toEqual([{ key: 'summary_named' }]);
});

test.each([
  ['malformed', 'BAD_DATASET', 'broken at line 2. The XML is malformed at column 8'],
  ['cubeless', 'BAD_DATASET', 'no cube "fact_cure". Did you mean "fact_care"?'],
  ['rule', 'NOT_FOUND', 'Did you mean "rules"?'],
])('the summary %s gives an error that says why', async (key, code, message) => {
  expect(await api.refusal(key)).toEqual({ code, message: expect.stringContaining(message) });
});
