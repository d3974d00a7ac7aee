import { expect, test } from 'vitest';
import * as stored from '../../src/sql/headings.js';
import { prepareStorage, readSettings } from '../../src/sql/storage.js';
import { newDatabase } from '../support/gateway.js';

const names = [{ lang: 'sv', value: 'Hälsa "och" vård' }];

async function prepared() {
  const database = newDatabase();
  await prepareStorage(database);
  return database;
}

test('a schema without the tables has an empty table of contents', async () => {
  expect(await stored.readTableOfContents(newDatabase())).toEqual({ headings: [], placements: [] });
});

test('a field that a change leaves out keeps its value, and null clears one', async () => {
  const database = await prepared();
  const dataset = { subject: 'health', key: 'care' };
  const topic = ['a,b', '{c}'];
  await database.transaction(async (tx) => {
    await stored.storePlacements(tx, [{ ...dataset, topic, order: 2 }]);
    await stored.storePlacements(tx, [{ ...dataset, names, order: null }]);
    await stored.storeHeadings(tx, [{ subject: 'health', topic: [], names }]);
    await stored.storeHeadings(tx, [{ subject: 'health', topic: [], order: 1 }]);
  });
  expect(await stored.readPlacements(database)).toEqual([
    { ...dataset, topic, names, order: null },
  ]);
  expect(await stored.readHeadings(database)).toEqual([
    { subject: 'health', topic: [], names, order: 1 },
  ]);
});

test('only a real change makes a new edition', async () => {
  const database = await prepared();
  const heading = { subject: 'health', topic: ['care'], names };
  const dataset = { subject: 'health', key: 'care' };
  const editions = [];
  for (const change of [
    (tx) => stored.storeHeadings(tx, [heading]),
    (tx) => stored.storeHeadings(tx, [heading]),
    (tx) => stored.storePlacements(tx, [dataset]),
    (tx) => stored.storePlacements(tx, [dataset]),
    (tx) => stored.removeHeadings(tx, [heading]),
    (tx) => stored.removePlacements(tx, [dataset]),
  ]) {
    await database.transaction(change);
    editions.push((await readSettings(database)).get(stored.CONTENTS_EDITION));
  }
  expect(editions.map((edition) => editions.indexOf(edition))).toEqual([0, 0, 2, 2, 4, 5]);
  expect(await stored.readTableOfContents(database)).toEqual({ headings: [], placements: [] });
});
