// A small Cubes model, whose figures can be worked out by eye.

export const TABLES = `
  CREATE TABLE dim_kind (id int, name_en text, name_fi text);
  INSERT INTO dim_kind VALUES (1, 'Fruit', 'Hedelmät'), (2, 'Bread', 'Leivät');
  CREATE TABLE dim_item (id int, kind_id int, name text, weight numeric);
  INSERT INTO dim_item VALUES (1, 1, 'Apple', 0.2), (2, 1, 'Pear', NULL), (3, 2, 'Rye', 1), (4, 2, 'Bun', 1);
  CREATE TABLE dim_town (country text, id int, name text);
  INSERT INTO dim_town VALUES ('FI', 1, 'Oulu'), ('SE', 1, 'Umeå'), ('SE', 2, 'Lund');
  CREATE TABLE ft_sales (
    id int, day date, item_id int, country text, from_id int, to_id int,
    buyer text, paid bool, amount int, price real, note text);
  INSERT INTO ft_sales VALUES
    (1, '2023-11-05', 1, 'FI', 1, 1, 'ann', true, 10, 0.1, 'first'),
    (2, '2023-12-05', 1, 'SE', 1, 2, 'bob', true, 20, 0.2, NULL),
    (3, '2024-01-05', 2, 'SE', 2, 1, 'ann', false, 30, 100000.5, NULL),
    (4, '2024-01-06', 3, 'SE', 2, 2, 'cat', true, 30, NULL, NULL),
    (5, '2024-04-01', 3, 'FI', 1, 1, 'ann', true, 100, NULL, NULL),
    (6, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'lost');`;

const partOfDay = (extract) => ({ column: 'day', extract });
const town = (alias) => ({
  master: { column: ['country', `${alias}_id`] },
  detail: { table: 'dim_town', column: ['country', 'id'] },
  alias: `dim_${alias}`,
});

export const SALES = {
  name: 'sales',
  label: 'Sales',
  dimensions: [
    'date',
    'item',
    'paid',
    { name: 'buyer', cardinality: 'high' },
    { name: 'town', alias: 'from' },
    { name: 'town', alias: 'to' },
  ],
  details: [{ name: 'note', missing_value: '-' }],
  measures: [{ name: 'amount', label: 'Amount', aggregates: ['sum', 'avg'] }, 'price'],
  joins: [
    { master: 'item_id', detail: 'dim_item.id', method: 'detail' },
    { master: 'dim_item.kind_id', detail: 'dim_kind.id' },
    town('from'),
    town('to'),
  ],
  mappings: {
    'date.year': partOfDay('year'),
    'date.quarter': partOfDay('quarter'),
    'date.month': partOfDay('month'),
    'item.kind': 'dim_kind.id',
    'item.kind_name.en': 'dim_kind.name_en',
    'item.kind_name.fi': { table: 'dim_kind', column: 'name_fi' },
  },
};

export const DIMENSIONS = [
  {
    name: 'calendar',
    levels: ['year', 'quarter', 'month'],
    hierarchies: [
      { name: 'yqm', levels: ['year', 'quarter', 'month'] },
      { name: 'ym', levels: ['year', 'month'] },
      { name: 'y', levels: ['year'] },
    ],
    default_hierarchy_name: 'ym',
  },
  { name: 'date', label: 'Date', template: 'calendar', role: 'time' },
  {
    name: 'item',
    label: 'Item',
    levels: [
      { name: 'kind', attributes: ['kind', { name: 'kind_name', locales: ['en', 'fi'] }] },
      {
        name: 'item',
        attributes: ['id', 'name', { name: 'weight', missing_value: '?' }],
        order_attribute: 'name',
        order: 'desc',
      },
    ],
  },
  { name: 'town', levels: ['country', { name: 'town', attributes: ['id', 'name'] }] },
  { name: 'paid' },
  { name: 'buyer' },
];

/** The model, with some of its cube's keys and its own changed. */
export const shop = (cube = {}, model = {}) => ({
  name: 'shop',
  locale: 'en',
  options: { fact_prefix: 'ft_', dimension_prefix: 'dim_' },
  dimensions: DIMENSIONS,
  cubes: [{ ...SALES, ...cube }],
  ...model,
});
