import { DataFactory, Parser, Store } from 'n3';
import { beforeAll, describe, expect, it } from 'vitest';
import { careWith } from '../support/care.js';
import { basic, serving } from '../support/gateway.js';
import { download } from './download.js';

const SKOS = 'http://www.w3.org/2004/02/skos/core#';
const QB = 'http://purl.org/linked-data/cube#';
const TYPE = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#type';
const VALUE = 'http://purl.org/linked-data/sdmx/2009/measure#obsValue';
const XSD = 'http://www.w3.org/2001/XMLSchema#';

let api;
beforeAll(async () => {
  api = await serving({
    'health/care': careWith({
      tree: `a;north;area;town;just text
        b;north;area;town;http://example.org/a b>c%
        c;north;area;town;skos:x. y`,
      meta: `urn:area:hki;name;fi;Stadi
        urn:area:hki;odd tag>;;"say ""hi"""`,
    }),
    'health/closed': careWith({
      meta: 'urn:area:south;password;;hunter2\nurn:area:north;password;;n',
    }),
  });
});

async function graphOf(response) {
  expect(response.headers.get('content-type')).toBe('text/turtle; charset=utf-8');
  const store = new Store(new Parser({ format: 'text/turtle' }).parse(await response.text()));
  const iri = (value) => DataFactory.namedNode(value);
  const objects = (subject, predicate) => store.getObjects(iri(subject), iri(predicate), null);
  return {
    objects,
    values: (subject, predicate) => objects(subject, predicate).map(({ value }) => value),
    subjects: (predicate, object) =>
      store.getSubjects(iri(predicate), iri(object), null).map(({ value }) => value),
  };
}

function dimensionsOf({ subjects, values }) {
  const [cube] = subjects(TYPE, `${QB}DataSet`);
  const [structure] = values(cube, `${QB}structure`);
  return values(structure, `${QB}component`).flatMap((one) => values(one, `${QB}dimension`));
}

describe("a dataset's Turtle", () => {
  it('has a concept scheme for each dimension of a Data Cube structure', async () => {
    const graph = await graphOf(await api.fetch('/prod/en/health/care.ttl'));
    const { values, subjects, objects } = graph;
    const schemes = dimensionsOf(graph).flatMap((one) => values(one, `${QB}codeList`));
    expect(schemes.flatMap((one) => values(one, `${SKOS}hasTopConcept`))).toEqual([
      'urn:area:fi',
      'urn:time:all',
      'urn:measure:all',
    ]);
    expect(subjects(`${SKOS}inScheme`, schemes[0])).toHaveLength(10);
    expect(values('urn:area:hki', `${SKOS}broader`)).toEqual(['urn:area:south']);
    expect(values('urn:area:hki', `${SKOS}notation`)).toEqual(['091']);
    expect(
      objects('urn:area:hki', `${SKOS}prefLabel`)
        .map(({ id }) => id)
        .sort(),
    ).toEqual(['"Helsingfors"@sv', '"Helsinki"@fi']);
    expect(values('urn:area:hki', `${SKOS}altLabel`)).toEqual(['Stadi']);
    const [level] = subjects(`${SKOS}member`, 'urn:area:hki');
    expect(values(level, `${SKOS}prefLabel`)).toEqual(['Town']);
  });

  it('makes IRIs of refs and predicates that are none', async () => {
    const { subjects, values } = await graphOf(
      await api.fetch('/prod/api/health/care.ttl?run_id=latest'),
    );
    expect(subjects(`${SKOS}broader`, 'urn:area:north').sort()).toEqual([
      'http://example.org/a%20b%3Ec%25',
      'urn:area:oulu',
      'urn:kuutio:health:care:node:just%20text',
      'urn:kuutio:health:care:node:skos%3Ax.%20y',
    ]);
    expect(values('urn:area:hki', 'urn:kuutio-predicate:odd%20tag%3E')).toEqual(['say "hi"']);
  });

  it('needs a password, and holds neither closed nodes nor passwords', async () => {
    const get = (headers?) => api.fetch('/prod/en/health/closed.ttl', { headers });
    expect((await get()).status).toBe(401);
    const text = await (await get(basic('n'))).text();
    expect(text).toContain('urn:area:oulu');
    expect(text).not.toMatch(/south|hki|password|scrypt|hunter2/i);
  });
});

describe("a slice's Turtle", () => {
  const observationsOf = async (args) => {
    const query = `{ cube(path: "health/care") { slice(${args}) { download(format: TURTLE) } } }`;
    const graph = await graphOf(await download(api, query));
    return { ...graph, observations: graph.subjects(TYPE, `${QB}Observation`) };
  };

  it('has an observation for each cell that holds something, on every dimension', async () => {
    const graph = await observationsOf(`where: [{dimension: "time", codes: ["2024"]}],
      by: [{dimension: "area", keys: ["fi", "oulu"]}, {dimension: "measure", keys: ["patients", "cost"]}]`);
    const { observations, values, objects } = graph;
    const rows = observations.map((one) => [
      ...dimensionsOf(graph).flatMap((dimension) => values(one, dimension)),
      objects(one, VALUE)[0].id,
      ...values(one, 'urn:kuutio-predicate:status'),
    ]);
    expect(rows).toEqual([
      ['urn:area:fi', 'urn:measure:patients', 'urn:time:2024', `"1000"^^${XSD}decimal`],
      [
        'urn:area:fi',
        'urn:measure:cost',
        'urn:time:2024',
        `"12345678901234567890.123"^^${XSD}decimal`,
      ],
      ['urn:area:oulu', 'urn:measure:patients', 'urn:time:2024', `"NaN"^^${XSD}double`, '..'],
    ]);
    expect(values(observations[0], `${QB}dataSet`)).toEqual(graph.subjects(TYPE, `${QB}DataSet`));
    expect(values('urn:area:oulu', `${SKOS}prefLabel`)).toContain('Uleåborg');
  });

  it('names a cell the same whichever slice it is in', async () => {
    const [area, time] = [
      '{dimension: "area", keys: ["hki"]}',
      '{dimension: "time", codes: ["2024"]}',
    ];
    const { observations } = await observationsOf(`by: [${area}], where: [${time}]`);
    expect(observations).toHaveLength(1);
    expect((await observationsOf(`by: [${time}], where: [${area}]`)).observations).toEqual(
      observations,
    );
  });
});
