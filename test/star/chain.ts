// A chain of stores, by place and by kind. Each amount is a power of two, so a sum tells its facts.
export const CHAIN_TABLES = `
  CREATE TABLE store (id int PRIMARY KEY, region text, manager text, town text, kind text);
  INSERT INTO store VALUES (1, 'north', 'Nina', 'oulu', 'mall'), (2, 'north', 'Nina', 'kemi', 'kiosk'),
    (3, 'south', 'Sami', 'espoo', 'mall'), (4, 'south', 'Sami', 'hanko', 'depot'),
    (5, 'west', 'Wille', 'pori', 'stall'), (6, 'east', 'Eeva', 'kitee', 'kiosk'),
    (7, 'north', 'Nina', 'tornio', 'stall');
  CREATE TABLE sales (id serial, store_id int, product text, amount int);
  INSERT INTO sales (store_id, product, amount) VALUES
    (1, 'tea', 1), (2, 'jam', 2), (3, 'tea', 4), (4, 'jam', 8), (5, 'tea', 16);`;

export const SALES = {
  name: 'sales',
  dimensions: ['store', 'product'],
  measures: ['amount'],
  aggregates: [
    { name: 'sum', function: 'sum', measure: 'amount' },
    { name: 'most', function: 'max', measure: 'amount' },
  ],
  joins: [{ master: 'sales.store_id', detail: 'store.id' }],
};

export const STORE = {
  name: 'store',
  levels: [{ name: 'region', attributes: ['region', 'manager'] }, 'town', 'kind'],
  hierarchies: [
    { name: 'place', levels: ['region', 'town'] },
    { name: 'kind', levels: ['kind', 'town'] },
  ],
};

export const CHAIN = { name: 'chain', cubes: [SALES], dimensions: [STORE, { name: 'product' }] };

export const meta = (...rows: string[]) => ['ref;tag;lang;data', ...rows, ''].join('\n');
