// Writes the tables of examples/gapminder from the figures in the vega-datasets package:
//
//   npm pack vega-datasets@3.3.1 && tar xf vega-datasets-3.3.1.tgz package/data/gapminder.json
//   npx tsx scripts/build-demo.ts package/data/gapminder.json
import { readFileSync, writeFileSync } from 'node:fs';
import Big from 'big.js';
import { z } from 'zod';
import { csvLine } from '../src/import/text/csv.js';
import { required } from '../src/model/errors.js';
import { groupBy } from '../src/model/maps.js';

const LANGUAGES = ['en', 'fi', 'sv'] as const;
type Words = readonly [en: string, fi: string, sv: string];

const Observation = z.object({
  year: z.number(),
  country: z.string(),
  cluster: z.number(),
  pop: z.number(),
  life_expect: z.number(),
  fertility: z.number(),
});
type Observation = z.infer<typeof Observation>;

/** In the order of the source's `cluster` numbers. */
const REGIONS: readonly (readonly [code: string, Words])[] = [
  ['SAS', ['South Asia', 'Etelä-Aasia', 'Sydasien']],
  ['ECS', ['Europe and Central Asia', 'Eurooppa ja Keski-Aasia', 'Europa och Centralasien']],
  ['SSF', ['Sub-Saharan Africa', 'Saharan eteläpuolinen Afrikka', 'Afrika söder om Sahara']],
  ['AME', ['Americas', 'Amerikka', 'Amerika']],
  ['EAS', ['East Asia and Pacific', 'Itä-Aasia ja Tyynimeri', 'Östasien och Stillahavsområdet']],
  [
    'MEA',
    ['Middle East and North Africa', 'Lähi-itä ja Pohjois-Afrikka', 'Mellanöstern och Nordafrika'],
  ],
];

const tree: string[][] = [['key', 'parent_key', 'dim', 'stage', 'ref']];
const meta: string[][] = [['ref', 'tag', 'lang', 'data']];
const refOf = (path: string): string => `urn:kuutio:demo:${path}`;

function state(ref: string, facts: Readonly<Record<string, string | Words>>): void {
  for (const [tag, value] of Object.entries(facts)) {
    if (typeof value === 'string') meta.push([ref, tag, '', value]);
    else LANGUAGES.forEach((lang, index) => meta.push([ref, tag, lang, required(value[index])]));
  }
}

function describe(what: string, facts: Parameters<typeof state>[1]): void {
  state(refOf(`is:${what}`), { is: what, ...facts });
}

function node(
  dimension: string,
  level: string,
  key: string,
  parent: string,
  facts: Parameters<typeof state>[1],
): void {
  tree.push([key, parent, dimension, level, refOf(`${dimension}:${key}`)]);
  state(refOf(`${dimension}:${key}`), facts);
}

function countryName(code: string, lang: string): string {
  return (
    new Intl.DisplayNames([lang], { type: 'region', style: code === 'HK' ? 'short' : 'long' }).of(
      code,
    ) ?? code
  );
}

function countryCodes(): Map<string, string> {
  const letters = Array.from({ length: 26 }, (_, index) => String.fromCharCode(65 + index));
  const current = letters
    .flatMap((first) => letters.map((second) => first + second))
    .filter((code) => new Intl.Locale(`und-${code}`).region === code);
  return new Map([
    ...current.map((code) => [countryName(code, 'en'), code] as const),
    ['Hong Kong, China', 'HK'],
    ['Turkey', 'TR'],
  ]);
}

const observations = z
  .array(Observation)
  .parse(JSON.parse(readFileSync(required(process.argv[2]), 'utf8')));
const codes = countryCodes();
const countryOf = (row: Observation): string => required(codes.get(row.country));
const regionOf = (row: Observation): string => required(REGIONS[row.cluster])[0];
const years = [...new Set(observations.map((row) => row.year))].sort((a, b) => a - b);
const countries = groupBy(observations, countryOf);

const credit = {
  source: 'Gapminder Foundation (gapminder.org), through the vega-datasets package',
  license: 'CC BY 4.0',
  opendata: '1',
};
describe('fact_people', {
  name: ['Population', 'Väestö', 'Befolkning'],
  measure: refOf('measure:population'),
  ...credit,
});
describe('fact_health', {
  name: [
    'Life expectancy and fertility',
    'Elinajanodote ja hedelmällisyys',
    'Livslängd och fruktsamhet',
  ],
  measure: refOf('measure:health'),
  description: [
    'Totals are means of the countries, weighted by population.',
    'Alueiden luvut ovat maiden väkiluvulla painotettuja keskiarvoja.',
    'Regionernas tal är medelvärden av länderna, viktade med folkmängden.',
  ],
  ...credit,
});
describe('area', { name: ['Area', 'Alue', 'Område'], role: 'geo' });
describe('area/region', { name: ['Region', 'Suuralue', 'Region'] });
describe('area/country', { name: ['Country', 'Maa', 'Land'] });
describe('time', {
  name: ['Year', 'Vuosi', 'År'],
  role: 'time',
  default: refOf(`time:${years.at(-1)}`),
});
describe('time/year', { name: ['Year', 'Vuosi', 'År'] });
describe('measure', { name: ['Measure', 'Mittari', 'Mått'] });

node('area', 'root', 'all', '', {
  name: [
    `All ${countries.size} countries`,
    `Kaikki ${countries.size} maata`,
    `Alla ${countries.size} länder`,
  ],
  description: [
    'Totals cover the countries of this dataset, not the whole world or region.',
    'Summat kattavat tämän aineiston maat, eivät koko maailmaa tai suuraluetta.',
    'Summorna omfattar länderna i detta material, inte hela världen eller regionen.',
  ],
});
for (const [code, name] of REGIONS) node('area', 'region', code, 'all', { code, name });
for (const [code, [row]] of countries) {
  const name: Words = [countryName(code, 'en'), countryName(code, 'fi'), countryName(code, 'sv')];
  node('area', 'country', code, regionOf(required(row)), { code, name });
}

node('time', 'root', 'years', '', { name: ['All years', 'Kaikki vuodet', 'Alla år'], total: '0' });
for (const year of years.map(String))
  node('time', 'year', year, 'years', { code: year, name: year, sort: year });

node('measure', 'root', 'measures', '', { name: ['Measures', 'Mittarit', 'Mått'] });
node('measure', 'leaf', 'population', 'measures', {
  name: ['Population', 'Väkiluku', 'Folkmängd'],
  unit: ['persons', 'henkilöä', 'personer'],
  decimals: '0',
});
node('measure', 'folder', 'health', 'measures', { name: ['Health', 'Terveys', 'Hälsa'] });
node('measure', 'leaf', 'life_expectancy', 'health', {
  name: ['Life expectancy', 'Elinajanodote', 'Förväntad livslängd'],
  unit: ['years', 'vuotta', 'år'],
  decimals: '1',
  sort: '1',
});
node('measure', 'leaf', 'fertility', 'health', {
  name: ['Total fertility rate', 'Kokonaishedelmällisyysluku', 'Summerad fruktsamhet'],
  unit: ['children per woman', 'lasta naista kohti', 'barn per kvinna'],
  decimals: '2',
  sort: '2',
});

const header = ['area_key', 'time_key', 'measure_key', 'val'];
const [people, health] = [[header], [header]];
for (const [area, rows] of [
  ['all', observations] as const,
  ...groupBy(observations, regionOf),
  ...countries,
]) {
  for (const [year, own] of groupBy(rows, (row) => String(row.year))) {
    const sum = (term: (row: Observation) => Big): Big =>
      own.reduce((total, row) => total.plus(term(row)), new Big(0));
    const population = sum((row) => new Big(row.pop));
    const mean = (field: 'life_expect' | 'fertility'): string =>
      sum((row) => new Big(row[field]).times(row.pop))
        .div(population)
        .round(4)
        .toFixed();
    people.push([area, year, 'population', population.toFixed()]);
    health.push(
      [area, year, 'life_expectancy', mean('life_expect')],
      [area, year, 'fertility', mean('fertility')],
    );
  }
}

for (const [name, rows] of Object.entries({
  tree,
  meta,
  fact_people: people,
  fact_health: health,
})) {
  const file = new URL(`../examples/gapminder/${name}.csv`, import.meta.url);
  writeFileSync(file, rows.map((row) => csvLine(row, ';')).join(''));
}
