// Datasets in which everything that is closed to someone carries a marker.
import { inject } from 'vitest';
import { readModels, starProvider } from '../../../src/index.js';
import { storeHeadings, storePlacements } from '../../../src/sql/headings.js';
import { tablesOf, written } from '../../star/support.js';
import {
  info,
  IN_YEAR,
  REGIONS,
  select,
  show,
  summary,
  TOWNS,
  YEAR,
} from '../../summary/reports.js';
import { careWith } from '../../support/care.js';
import { gatewayOn, load } from '../../support/gateway.js';

export const PASSWORDS = { own: 'hush-own', north: 'hush-north', preview: 'hush-preview' };

/** Finds a number however its digits are grouped. */
const digits = (number) => new RegExp(`${number}`.split('').join('\\D?'));

/** Of the nodes that the north's password does not open, and of another dataset's locked cube. */
export const CLOSED = {
  key: /sekretkey/i,
  name: /sekretname/i,
  code: /sekretcode/i,
  ref: /sekretref/i,
  sid: /73737370/,
  note: /sekretnote/i,
  level: /sekretlevel/i,
  measure: /sekretmeasure/i,
  concept: /sekretconcept/i,
  conceptName: /sekretlabel/i,
  period: /1877-(01-01|12-31)/,
  classes: /sekretclass/i,
  savedView: /sekretview/i,
  shape: /63\.636363/,
  value: digits(83838383),
  lockedNode: /vaultnode/i,
  lockedNote: /vaultnote/i,
  lockedValue: digits(93939393),
};

/** Of what any of the dataset's passwords opens. */
export const LOCKED = {
  node: /innernode/i,
  text: /innerwords/i,
  figure: digits(53535353),
  date: /1911-11-27/,
};

export const DRAFT = { draftName: /draftname/i, draftValue: digits(43434343) };

/** Of what no password opens. The operator's log may quote a model. */
export const SECRET = { password: /hush/i, hash: /\$scrypt/ };
export const NEVER = { ...SECRET, denied: digits(64646464), model: /modelsql|modeldb|postgres/i };

const shapes = JSON.stringify({
  type: 'FeatureCollection',
  features: Object.entries({ 564: 1, innernode: 2, sekretcode1: 63.636363 }).map(([id, x]) => ({
    type: 'Feature',
    id,
    properties: { name: 'sekretname' },
    geometry: { type: 'Point', coordinates: [x, 0] },
  })),
});

const RATE = `<measure>Rate</measure>${IN_YEAR}`;

const report = summary(
  '<subject>innerwords</subject><note>$$town.value$$</note><link>https://example.org</link>' +
    YEAR +
    select(
      'town',
      'area',
      '<stage>region</stage><stage>town</stage><default>sekretname1</default>',
    ) +
    select('listed', 'area', '<item>sekretname1</item><item>Oulu</item><set>sekretname</set>') +
    select('what', 'measure') +
    `<value id="v"><bind dim="area">sekretname1</bind>${IN_YEAR}</value>` +
    info('$$town.value$$ $$listed.value$$ $$v.value$$ %%sekretnote??v.value > 0%%') +
    show('map', TOWNS + IN_YEAR, { own: 'id="map"' }) +
    show('bar', `${REGIONS}${RATE}<widthmeasure>Cost</widthmeasure>`, {
      type: 'ci="yes" n="yes" palette="gray" min="0" max="9"',
    }) +
    show('bar', `${TOWNS}<measure>sekretmeasure</measure><emphasize>sekretname1</emphasize>`) +
    show('table', `<rows alignall="left">${REGIONS}</rows>${IN_YEAR}`, {
      own: 'id="table"',
    }) +
    show('info', '<content>innerwords</content>', { own: 'id="text"' }) +
    show('bar', '<dim>area</dim><item>sekrxtname1</item>', { own: 'id="broken"' }),
  'drill="yes"',
);

/** The closed region's id, 73737370, as tiku packs it. */
export const PACKED_SID = 'szYpyMwsBAA=';

const VIEWS = [
  'row=area-73737370',
  'https://example.org/fact_care?row=area-73737370L ',
  'row=time-1&filter=area/2.737373701.',
  'row=area-sekretkey\\.1&search=id',
  'row=area-sekretkey\\.1L&search=id',
  'measure=737373702',
  `row=area-${PACKED_SID}.`,
  'row=any-dimension-73737370',
  'row=area-eJwzNDIGAAEtAJc',
].flatMap((query, at) => [
  `urn:cube:care;meta:namedview${at};;${query}`,
  `urn:cube:care;meta:namedview${at}_name;;sekretview`,
]);

const regional = {
  ...careWith({
    tree: `sekretkey;fi;area;region;urn:area:sekretref
      sekretkey.1;sekretkey;area;town;urn:area:sekretref1
      sekretkey2;sekretkey.1;area;sekretlevel;urn:area:sekretref2
      1;sekretkey;area;town;urn:area:one
      wards;;ward;root;urn:ward:all
      sekretkey3;wards;ward;ward;urn:ward:sekretref
      enclave;sekretkey;area;town;urn:area:enclave
      innernode;north;area;town;urn:area:innernode
      sekretyear;years;time;year;urn:time:sekretref
      ofMeasure;measures;measure;leaf;urn:measure:ofMeasure
      ofArea;measures;measure;leaf;urn:measure:ofArea
      sekretmeasure;rates;measure;leaf;urn:measure:sekretmeasure`,
    meta: `urn:cube:care;password;;${PASSWORDS.own}
      urn:cube:care;old_password;;hush-old
      urn:cube:care;note;;innerwords
      urn:cube:care;description;;innerwords
      urn:cube:care;matrix;;innerwords
      urn:cube:care;updated;;1911-11-27
      urn:cube:care;measure;;urn:measure:all
      urn:area:north;password;;${PASSWORDS.north}
      urn:area:enclave;password;;${PASSWORDS.north}
      urn:area:sekretref;password;;hush-other
      urn:measure:sekretmeasure;password;;hush-other
      urn:ward:all;password;;hush-other
      urn:area:oulu;link;;urn:ward:sekretref
      urn:dim:area;default;;urn:area:sekretref
      urn:dim:area;link;;urn:area:sekretref
      urn:area:north;link;;urn:area:sekretref1
      urn:area:sekretref;name;en;sekretname
      urn:area:sekretref;name;sv;sekretname på svenska
      urn:area:sekretref;code;;sekretcode
      urn:area:sekretref;note;;sekretnote
      urn:cube:care;status:..;;innerwords
      urn:dim:area;note;;innerwords
      urn:cells:town;is;;fact_care/cells
      urn:cells:town;at:area;;urn:area:sekretref1
      urn:cells:town;mandatory_note;;sekretnote
      urn:area:sekretref1;name;en;sekretname1
      urn:area:sekretref1;code;;sekretcode1
      urn:time:sekretref;password;;hush-other
      urn:time:sekretref;period;;1877
      urn:area:north;skos:exactMatch;;urn:concept:north
      urn:concept:north;skos:broader;;urn:concept:sekretconcept
      urn:concept:north;skos:inScheme;;urn:scheme:areas
      urn:concept:north;skos:notation;;N
      urn:area:sekretref;skos:exactMatch;;urn:concept:sekretconcept
      urn:area:sekretref;skos:exactMatch;;urn:other:sekretconcept
      urn:ward:sekretref;skos:exactMatch;;urn:ward:sekretconcept
      urn:ward:sekretref;skos:exactMatch;;urn:ward:sekretconcept2
      urn:scheme:areas;skos:hasTopConcept;;urn:concept:sekretconcept
      urn:scheme:areas;skos:hasTopConcept;;urn:other:sekretconcept
      urn:scheme:areas;skos:hasTopConcept;;urn:ward:sekretconcept2
      urn:concept:sekretconcept;skos:prefLabel;de;sekretlabel
      urn:other:sekretconcept;skos:prefLabel;en;sekretlabel
      urn:area:enclave;skos:exactMatch;;urn:area:sekretref1
      urn:level:below;is;;area/sekretlevel
      urn:level:below;name;en;sekretlevel
      urn:measure:ofMeasure;formula;;sekretmeasure
      urn:measure:ofArea;formula;;at(patients, 'area', 'sekretkey')
      urn:measure:patients;n;;urn:measure:cost
      urn:measure:cost;n;;urn:measure:sekretmeasure
      urn:measure:sekretmeasure;unit;en;sekretnote
      urn:measure:sekretmeasure;meta:limits;;urn:limits:closed
      urn:limits:closed;meta:label0;;sekretclass
      urn:measure:patients;meta:limits;;urn:limits:open
      urn:limits:open;meta:limit0;;0
      urn:limits:open;meta:limit1;;500
      urn:limits:open;meta:label0;;Few
      ${VIEWS.join('\n')}
      urn:cube:care;meta:namedview0_bind_to_password;;hush-other
      urn:cube:care;meta:namedview10;;row=area-north&search=id&fo=1`,
    facts: `sekretkey;years;patients;83838383
      sekretkey;y2024;patients;83838383
      sekretkey;y2024;cost;83838383
      sekretkey.1;y2024;patients;83838383
      fi;y2024;sekretmeasure;83838383
      north;y2024;sekretmeasure;83838383
      north;sekretyear;patients;83838383
      enclave;y2024;patients;7
      north;years;patients;53535353
      innernode;y2024;patients;53535353`,
  }),
  'ids.csv': `map_id;ref
73737370;urn:area:sekretref
737373701;urn:area:sekretref1
737373702;urn:measure:sekretmeasure`,
  'report.xml': report,
  'towns.json': shapes,
};

const plain = summary(
  YEAR.replace('<stage>year</stage>', '<item>2024</item>') +
    show('bar', `<dim>area</dim><item>Whole country</item>${RATE}`, { type: 'ci="yes"' }) +
    show('table', `<rows>${REGIONS}</rows>${IN_YEAR}`),
  'drill="yes"',
);

const vault = {
  ...careWith({
    tree: 'vaultnode;fi;area;region;urn:area:vaultnode',
    meta: `urn:cube:care;password;;${PASSWORDS.own}\nurn:cube:care;note;;vaultnote\nurn:cube:care;description;;vaultnote
      urn:cube:care;table_id;;vaultnote
      urn:dim:area;name;de;vaultnote
      urn:area:fi;total;;0
      urn:area:vaultnode;name;en;All vaultnode
      urn:area:north;skos:exactMatch;;urn:concept:north`,
    facts: 'north;years;patients;93939393\nvaultnode;y2024;patients;93939393',
  }),
  'report.xml': plain,
};

const denied = {
  ...careWith({
    meta: 'urn:cube:care;deny;;1',
    facts: `north;years;patients;64646464
      north;y2022;patients;64646464
      fi;years;rate;64646464
      fi;y2023;rate_low;64646464
      oulu;y2024;cost;64646464`,
  }),
  'report.xml': plain,
};

/** A cube with its own password and no areas, in a dataset whose regions have theirs. */
const national = {
  ...regional,
  'fact_care.csv': 'time_key;measure_key;val\nyears;patients;93939393\ny2024;patients;93939393\n',
  'meta.csv': regional['meta.csv'].replace(/^.*;formula;;at.*\n/m, ''),
  'report.xml': summary(show('table', '<rows><dim>time</dim><stage>year</stage></rows>')),
};

/** The run before a dataset was given its passwords, or was denied. */
const unguarded = (files) => ({
  ...files,
  'meta.csv': files['meta.csv'].replace(/^.*;(password|deny);.*\n/gm, ''),
});

const draft = careWith({
  meta: 'urn:cube:care;name;de;draftname\nurn:area:hki;name;en;draftname',
  facts: 'north;years;patients;43434343',
});

const TABLES = `CREATE TABLE modelsql_visit (id int, modelsql_area text, modelsql_day date, n int);
  INSERT INTO modelsql_visit VALUES (1, 'north', '2024-01-01', 0), (2, 'south', '2023-01-01', 2);`;

const model = {
  cubes: [
    {
      name: 'visits',
      fact_table: 'modelsql_visit',
      dimensions: [
        { name: 'area', value: 'modelsql_area' },
        { name: 'time', levels: [{ name: 'year', value: "date_part('year', modelsql_day)" }] },
        { name: 'broken', value: 'modelsql_missing' },
      ],
      measures: [
        { name: 'patients', expression: 'count(modelsql_area)' },
        { name: 'failing', expression: 'sum(length(modelsql_area) / n)' },
        { name: 'broken', expression: 'sum(modelsql_missing)' },
      ],
    },
  ],
};

/** A model whose database, on the tests' own server, refuses the connection. */
function refusedModel() {
  const url = new URL(inject('databaseUrl'));
  url.searchParams.set('user', 'modeldb');
  url.searchParams.set('password', 'hush-database');
  return { ...model, pg_dsn: url.href };
}

const WARDS = `CREATE TABLE modelsql_ward (id int, region text, town text, kind text, year int, n int);
  INSERT INTO modelsql_ward VALUES (1, 'north', 'innernode', 'clinic', 2024, 53535353),
    (2, 'north', 'oulu', 'home', 2023, 10000000), (3, 'sekretkey', 'sekretcode1', 'clinic', 2024, 83838383),
    (4, 'sekretkey', 'sekretcode2', 'sekretname', 2023, 0);`;

/** With the same regions as `regional`, and a second hierarchy that cuts across them. */
const guarded = {
  'guarded.json': {
    cubes: [
      {
        name: 'visits',
        fact: 'modelsql_ward',
        info: { password: PASSWORDS.own, note: 'innerwords', backup: { password: 'hush-nested' } },
        dimensions: ['area', 'time'],
        measures: ['n'],
        aggregates: [{ name: 'patients', function: 'sum', measure: 'n' }],
        mappings: {
          'area.region': 'region',
          'area.town': 'town',
          'area.kind': 'kind',
          'time.year': 'year',
        },
      },
    ],
    dimensions: [
      {
        name: 'area',
        levels: ['region', 'town', 'kind'],
        hierarchies: [
          { name: 'area', levels: ['region', 'town'] },
          { name: 'kind', levels: ['kind', 'town'] },
        ],
      },
      { name: 'time', role: 'time', levels: ['year'] },
    ],
  },
  'meta.csv': `ref;tag;lang;data
member:area:north;password;;${PASSWORDS.north}
member:area:north;link;;member:area:sekretkey
member:area:north;link;;member:area:sekretref
member:area:sekretkey;password;;hush-other
member:area:sekretkey;name;en;sekretname
member:area:sekretkey;note;;sekretnote
member:area:sekretkey;skos:exactMatch;;urn:concept:sekretconcept
member:area:sekretref;password;;hush-other
dimension:area;link;;member:area:sekretkey,sekretcode1
urn:concept:sekretconcept;skos:prefLabel;de;sekretlabel
`,
};

export async function markedGateway() {
  const database = await tablesOf(TABLES + WARDS);
  const olderRuns: Record<string, string> = {};
  for (const [key, files] of Object.entries({ regional, vault, denied })) {
    olderRuns[`health/${key}`] = await load(database, `health/${key}`, unguarded(files));
  }
  const current = { regional, vault, denied, national, open: careWith({}) };
  for (const [key, files] of Object.entries(current)) {
    await load(database, `health/${key}`, files);
  }
  const draftRun = await load(database, 'health/open', draft, { state: 'deve' });
  for (const path of ['draftname/draftname', 'health/draftname'])
    await load(database, path, draft, { state: 'deve' });

  const named = (value) => [{ lang: null, value }];
  await database.transaction(async (tx) => {
    await storeHeadings(tx, [
      { subject: 'draftname', topic: [], names: named('draftname') },
      { subject: 'health', topic: ['draftname'], names: named('draftname') },
    ]);
    await storePlacements(tx, [
      { subject: 'health', key: 'regional', topic: ['care', 'wards'] },
      { subject: 'health', key: 'open', topic: ['care'] },
      { subject: 'health', key: 'draftname', topic: ['draftname'], names: named('draftname') },
    ]);
  });

  const logged = [];
  const record = (fields, message) => logged.push({ message, ...fields });
  const log = { info: record, warn: record, error: record };
  const files = [{ 'star.model': model }, { 'refused.model': refusedModel() }, guarded];
  const read = await Promise.all(files.map((one) => readModels(written(one))));
  const stars = starProvider(
    read.flatMap(({ models }) => models),
    log,
    { connection: { connectionString: inject('databaseUrl') }, searchPath: [database.schema] },
  );
  const options = { providers: [stars], log, previewPassword: PASSWORDS.preview };
  return { ...gatewayOn(database, options), logged, draftRun, olderRuns };
}
