import fc from 'fast-check';
import oxigraph from 'oxigraph';
import { expect, test } from 'vitest';
import { careWith } from '../support/care.js';
import { serving } from '../support/gateway.js';
import { download } from './download.js';

let api;
const PREFIXES =
  'PREFIX qb: <http://purl.org/linked-data/cube#> PREFIX skos: <http://www.w3.org/2004/02/skos/core#>';

/** Oxigraph refuses any IRI or language tag that the standards do not allow. */
async function strictly(response) {
  const store = new oxigraph.Store();
  store.load(await response.text(), { format: 'text/turtle' });
  return (query): any => store.query(`${PREFIXES} ${query}`);
}

const slice = (name) =>
  download(
    api,
    `{ cube(path: "${name}") { slice(by: [{ dimension: "area", level: "town" }],
      where: [{ dimension: "time", last: 1 }]) { download(format: TURTLE) } } }`,
  );

test('Turtle parses strictly, whatever a ref or a predicate holds', async () => {
  const parts = [
    ...'[]#%<>{}|^`\\ /:@?ä\u00a0\u200e\ufffd.'.split(''),
    '😀',
    '%41',
    '%zz',
    '//',
    'a',
  ];
  const text = fc
    .tuple(
      fc.constantFrom('http://', 'http://h/', 'urn:', 'x:', 'skos:', 'kuutio:', '_:', ''),
      fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength: 6 }),
    )
    .map(([start, rest]) => `${start}${rest.join('')}z`.trim());
  const refs = [...new Set(fc.sample(text, { seed: 14, numRuns: 400 }))];
  const each = (line) => refs.map(line).join('\n');
  const files = careWith({
    tree: each((ref, at) => `k${at};north;area;town;${ref}`),
    meta: each((ref, at) => `${ref};${refs.at(at - 1)};;${refs.at(at - 2)}`),
    facts: each((_, at) => `k${at};y2024;patients;1`),
  });
  api = await serving({ 's/odd': files });
  const whole = await strictly(await api.fetch('/prod/en/s/odd.ttl'));
  expect(whole('SELECT * { ?town skos:broader <urn:area:north> }')).toHaveLength(refs.length + 1);
  const cells = await strictly(await slice('s/odd'));
  expect(cells('SELECT * { ?cell a qb:Observation }')).toHaveLength(refs.length + 4);
});

test('IRIs stay IRIs, and standard predicates keep their names', async () => {
  const meta = `urn:area:hki;skos:exactMatch;;http://example.org/091
    urn:area:hki;skos:prefLabel;fi;Stadi
    urn:area:hki;http://purl.org/dc/terms/created;;1550
    http://example.org/091;skos:prefLabel;de;Helsinki`;
  api = await serving({ 's/linked': careWith({ meta }) });
  const ask = await strictly(await api.fetch('/prod/en/s/linked.ttl'));
  for (const pattern of [
    '<urn:area:hki> skos:exactMatch/skos:prefLabel "Helsinki"@de',
    '<urn:area:hki> skos:prefLabel "Helsinki"@fi ; skos:altLabel "Stadi"@fi',
    '<urn:area:hki> <http://purl.org/dc/terms/created> "1550"',
    '<urn:measure:rate> <urn:kuutio-predicate:ci_lower> <urn:measure:rate_low>',
  ]) {
    expect([pattern, ask(`ASK { ${pattern} }`)]).toEqual([pattern, true]);
  }
});

test('two nodes that share a ref give observations that can be told apart', async () => {
  const tree = 'other_s;south;area;town;urn:area:other\nother_n;north;area;town;urn:area:other';
  const facts = 'other_s;y2024;patients;1\nother_n;y2024;patients;2';
  api = await serving({ 's/shared': careWith({ tree, facts }) });
  const ask = await strictly(await slice('s/shared'));
  const area =
    '?cell a qb:Observation ; ?p ?area . ?p qb:codeList ?list . FILTER regex(str(?p), "area$")';
  // Data Cube's IC-12 and IC-19: no two observations have the same place, and each is in its list.
  expect(ask(`SELECT DISTINCT ?area { ${area} ?area skos:inScheme ?list }`)).toHaveLength(6);
  expect(ask('SELECT * { ?area skos:closeMatch <urn:area:other> }')).toHaveLength(2);
});
