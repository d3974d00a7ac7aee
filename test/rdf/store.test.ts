import { DataFactory } from 'n3';
import { expect, test } from 'vitest';
import { createStore } from '../../src/rdf/store.js';

// Fails if a new N3 has renamed what the store overrides, and so doubles its memory again.
test('the store answers patterns without filling the index by object', () => {
  const [town, name] = [DataFactory.namedNode('urn:town'), DataFactory.namedNode('urn:name')];
  const harbour = DataFactory.literal('Harbour');
  const store = createStore();
  store.addQuad(town, name, harbour);
  expect(store.getObjects(town, name, null)).toEqual([harbour]);
  expect(store.getSubjects(name, harbour, null)).toEqual([town]);
  expect(store.getSubjects(null, harbour, null)).toEqual([]);
});
