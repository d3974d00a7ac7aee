// What a caller tries: open things, closed ones by each identifier, and near misses of those.
import { getNamedType, isEnumType } from 'graphql';
import { PACKED_SID, PASSWORDS } from './datasets.js';

/** The marked texts that a caller sends, which an error may quote back. */
export const SENT = /sekret(key|name|code|ref|level|measure|concept)|73737370|draftname/g;

const texts = (...values) => values.map((value) => JSON.stringify(value));
const andNear = (text) => [text, text.replace('sekret', 'sekrxt')];

const AREAS = [
  'total: true',
  'keys: ["north"]',
  'level: "town"',
  'keys: ["enclave"], level: "region"',
  'keys: []',
  'sids: [73737370]',
  'sids: [73737371]',
  ...andNear('keys: ["sekretkey"], children: true'),
  ...andNear('names: ["sekretname"]'),
  ...andNear('codes: ["sekretcode"]'),
  ...andNear('refs: ["urn:area:sekretref"]'),
  ...andNear('level: "sekretlevel"'),
  'from: "sekretkey"',
  'except: ["north"]',
  'keys: ["*", "north"]',
  'hierarchy: "kind"',
  'leaves: true',
  'level: "town", search: "sekr"',
  'level: "region", having: [{ predicate: "note", values: ["sekretnote"] }]',
  ...andNear('refs: ["urn:concept:sekretconcept"]'),
].map((rest) => `{ dimension: "area", ${rest} }`);

const SELECTIONS = [
  ...AREAS,
  '{ dimension: "time", last: 1 }',
  '{ dimension: "time", from: "1800" }',
  '{ dimension: "time", codes: ["1877"] }',
  '{ dimension: "broken" }',
  '{ dimension: "measure", level: "leaf" }',
  ...['failing', 'broken', ...andNear('sekretmeasure')].map(
    (key) => `{ dimension: "measure", keys: ["${key}"] }`,
  ),
];

const DATASETS = ['regional', 'vault', 'denied', 'national', 'open'].map((key) => `health/${key}`);
const PATHS = [
  ...DATASETS,
  'models/star',
  'models/guarded',
  'models/refused',
  'draftname/draftname',
  'draftnxme/draftnxme',
];
const CUBE_OF = (path) => (path.startsWith('models') ? 'visits' : 'fact_care');

const SIDE_BY_SIDE = '[{ dimension: "area", total: true }, { dimension: "time" }]';

const measures = (measure, ...cubes) =>
  `[${cubes.map((cube) => `{ cube: "${cube}", measure: "${measure}" }`).join()}]`;

/** Each would give a closed figure, or offer a closed name. */
const FORMULAS = [
  "at(previous(patients, 147), 'time', '2024')",
  "at(cumulative(coalesce(patients, 0)), 'time', '2022')",
  "at(patients / share(patients, 'area'), 'time', '2024')",
  "at(patients, 'time', '1877')",
  "at(ofMeasure, 'time', '2024')",
  ...andNear("at(sekretmeasure, 'time', '2024')"),
  ...andNear("at(patients, 'area', 'sekretkey')"),
  ...andNear("share(patients, 'area', 'sekretlevel')"),
];

const encoded = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');

/** An id as a caller could make one up. A run of null is the current one. */
export const forgedId = (address, setting?) =>
  [address, setting].filter(Boolean).map(encoded).join('.');

/** Ids of what is closed, locked, denied or a draft, with an open cube's first. */
export function idsFor(draftRun, olderRuns: Record<string, string> = {}): string[] {
  const inCube = (path, run, setting?) =>
    [
      ['Cube'],
      ['Dimension', 'area'],
      ['Hierarchy', 'ward', 'ward'],
      ['Level', 'area', 'area', 'sekretlevel'],
      ['Measure', 'sekretmeasure'],
      ['Node', 'time', 'time', 'sekretyear'],
      ...['sekretkey', 'sekrxtkey', 'sekretkey.1', 'enclave', 'innernode', 'north', 'hki'].map(
        (key) => ['Node', 'area', 'area', key],
      ),
    ].map(([kind, ...keys]) => forgedId([kind, `${path}/${CUBE_OF(path)}`, run, ...keys], setting));
  const inDataset = (path, run = null, setting?) => [
    ...inCube(path, run, setting),
    forgedId(['Dataset', path, run], setting),
    forgedId(['Summary', `${path}/report`, run], setting),
  ];
  const computed = (formula, across?) =>
    forgedId(['Node', 'health/regional/fact_care', null, 'measure', 'measure', 'f'], {
      recipe: { compute: [{ key: 'f', formula }], across },
    });
  const beside = (cube) => ({ measures: [{ cube, measure: 'patients' }], by: [], where: [] });
  return [
    ...['health/open', ...PATHS].flatMap((path) => inDataset(path)),
    ...Object.entries(olderRuns).flatMap(([path, run]) => inDataset(path, run)),
    ...inDataset('health/open', draftRun),
    ...inDataset('health/open', null, { state: 'deve' }),
    ...['prod', 'deve'].map((state) => forgedId(['Subject', state, 'draftname'])),
    ...FORMULAS.map((formula) => computed(formula)),
    ...DATASETS.map((path) => computed('patients', beside(path))),
  ];
}

/** The literals to try for an argument of the API. One that is not listed fails the test. */
export function argumentsFor(draftRun) {
  const lists = [
    `[${AREAS[0]}, { dimension: "time" }, { dimension: "measure", level: "leaf" }]`,
    ...SELECTIONS.map((one) => `[${one}]`),
  ];
  const values = {
    Selection: SELECTIONS,
    '[Selection!]': lists,
    'across.by': [SIDE_BY_SIDE, ...lists],
    'slice.by': [`[${AREAS[0]}]`, ...lists],
    'split.by': [`[${AREAS[1]}]`, `[${AREAS[7]}]`],
    'cell.at': [`[${AREAS[1]}, { dimension: "time", last: 1 }]`, ...lists],
    compute: FORMULAS.map((formula) => `[{ key: "f", formula: "${formula}" }]`),
    'shift.by': ['-1', '-147'],
    Int: ['0', '1'],
    Float: ['0', '80000000'],
    Locale: texts('sv', 'de'),
    // A test of their own tries the others.
    'node.id': texts(...idsFor(draftRun).slice(0, 2)),
    path: texts('health/open', ...PATHS),
    'summary.path': texts(...DATASETS.map((path) => `${path}/report`)),
    'unlock.path': texts('health/regional', 'draftnxme/draftnxme'),
    password: texts(PASSWORDS.north, 'wrong'),
    runId: texts(draftRun, `${draftRun}0`),
    'subject.key': texts('health', 'draftname', 'draftnxme'),
    'dimension.key': texts('area', 'measure', 'broken'),
    'fact.key': texts('1', '3', 'x'),
    dimension: texts('area', 'time', 'measure'),
    columns: ['["area"]', '["measure"]'],
    hierarchy: texts('area', 'x'),
    level: texts('region', ...andNear('sekretlevel')),
    predicate: texts(
      'note',
      'link',
      'default',
      'n',
      'password',
      'old_password',
      'skos:exactMatch',
      'meta:namedview0_bind_to_password',
    ),
    'concept.ref': texts(
      'urn:concept:north',
      'urn:area:sekretref1',
      ...andNear('urn:concept:sekretconcept'),
    ),
    value: texts('urn:concept:sekretconcept', 'urn:area:sekretref', PASSWORDS.north),
    ref: texts('urn:area:sekretref', 'urn:limits:closed'),
    search: texts('sekr'),
    text: texts('e', 'sekr', 'inner', 'draftn'),
    // A mistyped word must not be corrected to a closed one.
    'cubes.text': texts('north', 'e', 'sekr', 'sekrxtname', 'vaultnxde', 'innernxde', 'draftnxme'),
    'cubes.subject': texts('health', 'draftname'),
    'cubes.concept': texts('urn:concept:north', 'urn:concept:sekretconcept'),
    'cubes.from': texts('1877'),
    'cubes.to': texts('1877'),
    'searchPage.text': texts(
      'e',
      'north',
      'sekr',
      'ekret',
      'sekrxtname',
      'nnerword',
      'vaultnxde',
      'raftn',
    ),
    'searchPage.subject': texts('health', 'draftname'),
    'searchPage.from': texts('1877'),
    'searchPage.to': texts('1877'),
    'topic.keys': ['["care"]', '["care", "wards"]', '["draftname"]', '["draftnxme"]'],
    topic: ['["care"]', '["draftname"]'],
    inTopics: ['false', 'true'],
    fields: ['["area"]', '["broken"]'],
    orderBy: texts('area', 'broken'),
    measures: [
      measures('patients', 'health/regional', 'health/open', 'models/star'),
      measures('patients', 'models/guarded', 'health/open'),
      measures('patients', 'health/vault', 'health/open'),
      measures('patients', 'health/denied', 'health/open'),
      ...andNear('sekretmeasure').map((key) => measures(key, 'health/regional')),
    ],
    choose: ['north', ...andNear('sekretkey')].map(
      (key) => `[{ filter: "town", keys: ["${key}"] }]`,
    ),
    'pivot.parameters': texts(
      ...PIVOTS,
      ...andNear('open-area=sekretkey'),
      'open-area=north&open-time=y2022',
      'open-measure=sekretmeasure',
      'row=area-north&search=id&hierarchy-area=kind',
    ),
    parameters: texts('town_0=73737370', 'town_0=73737371', 'drill-area=73737370'),
  };
  return (field, { name, type }) => {
    const named = getNamedType(type);
    if (isEnumType(named)) return named.getValues().map((value) => value.name);
    const found =
      values[`${field.name}.${name}`] ?? values[name] ?? values[String(type).replace(/!$/, '')];
    if (!found) throw new Error(`Add values to try for ${field.name}(${name}:).`);
    return found;
  };
}

/** The listing leads to every cube at once. Summaries and `across` have cells of their own. */
export function goesOn(call, type): boolean {
  if (call === 'subjects') return type !== 'Summary';
  if (/^(cubes|searchPage)/.test(call))
    return /^(CubePage|CubeHit|SearchPage|SearchResult|Match|SubjectCount)$/.test(type);
  const hasOwnCells =
    /^summary\(path: "[^"]*"\)$/.test(call) || call.endsWith(`by: ${SIDE_BY_SIDE})`);
  return hasOwnCells && !['Dataset', 'Cube'].includes(type);
}

/** The literals to try in a dataset's own schema. */
export function typedArguments(_field, { name, type }) {
  const named: any = getNamedType(type);
  if (isEnumType(named)) return named.getValues().map((value) => value.name);
  if (named.name === 'Int') return ['1'];
  if (named.name === 'Computed')
    return FORMULAS.map((formula) => `[{ key: "sv", formula: "${formula}" }]`);
  if (named.name === 'ID') {
    const ids = (path) =>
      ['north', 'sekretkey'].map((key) =>
        forgedId(['Node', `${path}/${CUBE_OF(path)}`, null, 'area', 'area', key]),
      );
    return texts(...['health/regional', 'models/guarded'].flatMap(ids));
  }
  if (!named.getFields) return texts(name === 'predicate' ? 'link' : 'sv');
  const levels = named.getFields().level?.type.getValues() ?? [];
  const picks = ['keys: ["sekretkey"]', 'keys: ["sekrxtkey"]', 'nodes: [sekrxtref]'];
  return ['', ...picks, ...levels.map((level) => `level: ${level.name}`)].map(
    (one) => `{ ${one} }`,
  );
}

export const typedEndpoints = PATHS.map((path) => `/prod/en/${path}/graphql`);

const PIVOTS = [
  '',
  'row=area-fi&column=time-years&search=id&sc=1',
  'row=area-ouluL&column=measure-rates&filter=time-y2024&search=id&ci=1&n=1',
  'row=area-north&row=area-ouluL&measure=cost&filter=time-y2024&search=id&n=1&fo=1&sort=c0',
  'row=area-73737370',
  'row=73737371L',
  `row=oldname-${PACKED_SID}.`,
  'filter=area-sekretkey&search=id',
  'filter=area-sekrxtkey&search=id',
  'row=area-fi&measure=sekretmeasure&search=id',
];

/** The URLs that can name a run, for runs that have been replaced. */
export function urlsOfRuns(runs: Record<string, string>): string[] {
  return Object.entries(runs).flatMap(([path, runId]) =>
    [
      '.ttl?',
      '/fact_care.dimensions.json?',
      '/fact_care/73737370?',
      '/fact_care/cells.csv?',
      '/fact_care/cells.parquet?',
      ...['json', 'csv', 'xlsx'].flatMap((end) => PIVOTS.map((one) => `/fact_care.${end}?${one}&`)),
    ].map((rest) => `/prod/en/${path}${rest}run_id=${runId}`),
  );
}

/** An answer repeats its cuts, so these reach the closed nodes without naming them. */
const SLICER_CUTS = ['', '!area:north', 'area:s-t', 'area@kind:c-', '!area@kind:home'];

function slicerUrls(model): string[] {
  const ofCut = (cut) => [
    ...['area', 'area:town|time', 'area@kind:town', 'time&format=csv'].map(
      (drilldown) => `aggregate?drilldown=${drilldown}&cut=${cut}`,
    ),
    `aggregate?split=${cut}`,
    `aggregate?drilldown=time&aggregates=patients&split=${cut}`,
    ...[
      'members/area?',
      'members/area?hierarchy=kind&',
      'facts?',
      'facts?format=xlsx&',
      'cell?',
    ].map((start) => `${start}cut=${cut}`),
  ];
  const ofCube = ['model', 'fact/1', 'fact/3', ...SLICER_CUTS.flatMap(ofCut)];
  return [
    '',
    'info',
    'cubes',
    'aggregates',
    'aggregate?aggregates=visits.patients&drilldown=area',
    ...ofCube.map((rest) => `cube/visits/${rest}`),
  ].map((rest) => `/slicer/${model}/${rest}`);
}

/** Every kind of URL but those of GraphQL operations and download links. */
export function urlsFor(draftRun): string[] {
  const endings = [
    '',
    '.dimensions.json',
    '/73737370',
    '/73737370.json',
    '/73737371',
    '/cells.csv',
    '/cells.parquet',
  ];
  const ofDataset = (path) => {
    const cube = `${path}/${CUBE_OF(path)}`;
    const [subject, hydra, fact] = cube.split('/');
    return [
      ...['', '.json', '.ttl', '/graphql', '/summary_report'].map((end) => `api/${path}${end}`),
      ...[path, `${path}/summary_report`, ...endings.map((end) => cube + end)].map(
        (one) => `en/${one}`,
      ),
      ...[`${path}.ttl`, `${cube}.csv`, `${cube}/cells.csv`, `${cube}.dimensions.json`].map(
        (one) => `en/${one}?run_id=${draftRun}`,
      ),
      ...['json', 'js', 'csv', 'xlsx'].flatMap((end) =>
        PIVOTS.map((query) => `en/${cube}.${end}?${query}`),
      ),
      `api/latest?subject=${subject}&hydra=${hydra}&fact=${fact}`,
    ];
  };
  const listings = ['en', 'en/graphql', 'api/health.json', 'api/models.json', 'api/draftnxme.json'];
  return [
    ...[...listings, ...PATHS.flatMap(ofDataset)].map((rest) => `/prod/${rest}`),
    ...PATHS.flatMap((path) =>
      [CUBE_OF(path), 'summary_report', `${CUBE_OF(path)}?run_id=${draftRun}`].flatMap((item) =>
        ['/prod', '/embed/prod', '/embed/deve'].map((start) => `${start}/sv/${path}/${item}`),
      ),
    ),
    ...[...listings, ...ofDataset('health/open')].map((rest) => `/deve/${rest}`),
    ...PATHS.filter((path) => path.startsWith('models/')).flatMap((path) =>
      slicerUrls(path.split('/')[1]),
    ),
    ...['', 'graphql', 'csrf', 'healthz', 'readyz', 'metrics'].map((rest) => `/${rest}`),

    '/catalogue.ttl',
    '/catalogue.jsonld',
    '/catalogue.ttl?page=1',
    '/sitemap.xml',
    '/robots.txt',
  ];
}
