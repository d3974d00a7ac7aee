import { describe, expect, test } from 'vitest';
import { readRun } from '../../src/sql/read-run.js';
import { listRuns } from '../../src/sql/runs.js';
import { folderWith } from '../support/files.js';
import { basic, serving } from '../support/gateway.js';
import { check, imported } from './reading.js';
import { IN_TURTLE, PREFIXES } from './lakes.js';

const folder = (files = {}) => folderWith({ ...IN_TURTLE, ...files });

describe('Turtle in a hydra folder', () => {
  test('stands in place of meta.csv', async () => {
    const { cube, figures } = await imported(folder());
    expect(await figures()).toEqual({ 'Alder|Nests': '1.25', 'Big Birch|Nests': '2' });
    expect(
      await cube(
        'name measures { decimals } dimension(key: "lake") { root { children { code } } }',
        undefined,
        'fi',
      ),
    ).toEqual({
      name: 'Pesät',
      measures: [{ decimals: 1 }],
      dimension: { root: { children: [{ code: 'B' }, { code: 'A' }] } },
    });
    expect((await check(folder())).warnings).toEqual([]);
  });

  test('joins meta.csv and other Turtle files, whose blank nodes stay apart', async () => {
    const { cube, api, name } = await imported(
      folder({
        'meta.csv': 'ref;tag;lang;data\nnests;unit;;nests\n',
        'more.TTL': `${PREFIXES} <cube> dct:creator [ rdfs:label "Counters" ] .`,
      }),
    );
    expect((await cube('measures { unit }')).measures).toEqual([{ unit: 'nests' }]);
    const { triples } = (
      await api.data(`{ dataset(path: "${name}") { triples { ref predicate value } } }`)
    ).dataset;
    const labelOf = (predicate) => {
      const { value } = triples.find((one) => one.predicate === predicate);
      return triples
        .filter((one) => one.ref === value && one.predicate === 'rdfs:label')
        .map((one) => one.value);
    };
    expect([labelOf('dct:publisher'), labelOf('dct:creator')]).toEqual([
      ['Bird office'],
      ['Counters'],
    ]);
  });

  test.each([
    ['more.ttl', `${PREFIXES} <cube> kuutio:password "s3cret" .`],
    ['more.ttl', '<cube> <urn:kuutio-predicate:Pass%77ord> "s3cret"@en .'],
    ['more.ttl', '<cube> <password> "s3cret"^^<http://www.w3.org/2001/XMLSchema#string> .'],
    ['more.ttl', '<cube> <https://example.org/kuutio#password> "s3cret" .'],
    ['meta.csv', 'ref;tag;lang;data\ncube;kuutio:pass%77ord;;s3cret\n'],
  ])('locks with a password that is hashed and never served: %s %s', async (file, text) => {
    const api = await serving({ 's/d': folder({ [file]: text }) });
    const query =
      '{ cube(path: "s/d") { dimensions { key } } dataset(path: "s/d") { triples { predicate value } } }';
    expect((await api.ask(query)).errors[0].extensions.code).toBe('LOCKED');
    expect(JSON.stringify(await api.data(query, { headers: basic('s3cret') }))).not.toMatch(
      /s3cret|pass|scrypt/i,
    );
    const [{ runId }] = await listRuns(api.database);
    expect(JSON.stringify((await readRun(api.database, runId)).triples)).not.toContain('s3cret');
  });

  test.each([
    [
      `${PREFIXES}\n<cube> kuutio:name "a"\n<lake> kuutio:name "b" .`,
      /^more.ttl line 3: this is not valid Turtle: Expected/,
    ],
    ['\n<cube> nope:name "a" .', /^more.ttl line 2: .*Undefined prefix "nope:"/],
    ['<cube> <password> s3cret .', /^more.ttl line 1: this is not valid Turtle\.$/],
    ['<cube> <password> [ <value> "s3cret" ] .', /the password of "cube" must be a text/],
  ])('is refused with its place: %s', async (text, message) => {
    expect((await check(folder({ 'more.ttl': text }))).errors).toEqual([
      expect.stringMatching(message),
    ]);
  });
});
