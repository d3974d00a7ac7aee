// A dataset with enough cells to shard, and for tests never to ask the same twice.

export const [AREAS, YEARS] = [150, 40];

const range = (length) => Array.from({ length }, (_, index) => index);

/** A cell's value tells where it is, and in which version. Every seventh is empty. */
export const valueAt = (area, year, version = 1) =>
  (area + year) % 7 === 6 ? null : version * 1e6 + area * 1000 + year;

export function grid({ version = 1, extraFacts = '', years = YEARS } = {}) {
  const nodes = (dimension, size) => [
    `${dimension}s;;${dimension};root;urn:${dimension}`,
    ...range(size).map(
      (n) => `${dimension}${n};${dimension}s;${dimension};leaf;urn:${dimension}:${n}`,
    ),
  ];
  const tree = [...nodes('year', years), ...nodes('area', AREAS), 'count;;measure;root;urn:count'];
  const facts = range(AREAS)
    .flatMap((area) => range(years).map((year) => [area, year, valueAt(area, year, version)]))
    .filter(([, , value]) => value !== null)
    .map(([area, year, value]) => `year${year};count;area${area};${value}\n`);
  return {
    'tree.csv': `key;parent_key;dim;stage;ref\n${tree.join('\n')}\n`,
    'meta.csv': 'ref;tag;lang;data\nurn:count;name;en;Count\n',
    'fact_grid.csv': `year_key;measure_key;area_key;val\n${facts.join('')}${extraFacts}`,
  };
}

/** A query for cells given as [area, year], whose answer `valuesOf` reads. */
export function cellsQuery(cells, cube = 'path: "test/grid"') {
  const fields = cells.map(
    ([area, year], index) => `c${index}: cell(at: [{ dimension: "area", keys: ["area${area}"] },
      { dimension: "year", keys: ["year${year}"] }]) { value }`,
  );
  return `{ cube(${cube}) { ${fields.join(' ')} } }`;
}

export const valuesOf = ({ cube }) => Object.values<any>(cube).map(({ value }) => value);

let asked = 0;

/** A cell that has a value, and has not been asked for lately. */
export function freshCell() {
  const cell: [number, number] = [asked % AREAS, Math.floor(asked++ / AREAS) % YEARS];
  return valueAt(...cell) === null ? freshCell() : cell;
}

/** The facts of a grid of so many years, as sorted texts. */
export const gridFacts = (years = YEARS) =>
  range(AREAS)
    .flatMap((area) => range(years).map((year) => `year${year} area${area} ${valueAt(area, year)}`))
    .filter((fact) => !fact.endsWith('null'))
    .sort();

/** The same from a whole cube's CSV. */
export async function gridFactsIn(response) {
  const lines = (await response.text()).trim().split('\r\n').slice(1);
  const factOf = (line) => [/year\d+/.exec(line), /area\d+/.exec(line), line.split(',').at(-3)];
  return lines.map((line) => factOf(line).join(' ')).sort();
}
