import { beforeAll, describe, expect, test } from 'vitest';
import { importDraft } from '../../src/import/import.js';
import { properties, singleMeasure } from '../../src/import/parsed/cube.js';
import { toDraft } from '../../src/import/parsed/to-draft.js';
import { Report } from '../../src/import/report.js';
import { noteProperties, statusProperties } from '../../src/model/notes.js';
import { careWith } from '../support/care.js';
import { basic, gatewayOn, load, newDatabase, statementsDuring } from '../support/gateway.js';

const database = newDatabase();
const api = gatewayOn(database);
const must = (text) => ({ text, mandatory: true });
const may = (text) => ({ text, mandatory: false });

const category = (id, more = []) => ({ id, about: [...properties(null, { code: id }), ...more] });
const spot = { file: 'nests' };
const ROWS = [
  [0, 0, '1', null, 'Tab\tand\nline.'],
  [0, 1, '2', 'ep', null],
  [1, 0, '..', null, null],
  [1, 1, '4', 'p', 'Recounted.'],
];

async function store(key, more = {}, rows: any[] = ROWS) {
  const parsed = {
    ...spot,
    id: '',
    about: [
      ...noteProperties('en', ['Second.', 'Also third.', must('Read me.')]),
      ...noteProperties('fi', ['Toinen.']),
      ...statusProperties('en', Object.entries({ e: 'estimated', p: 'provisional', '.': 'none' })),
      ...statusProperties('fi', [['p', 'ennakko']]),
      ...properties(null, { updated: '13/09/2016 09:41:40' }),
    ],
    variables: [
      {
        ...spot,
        id: 'lake',
        about: noteProperties('en', ['Only large lakes.']),
        categories: [
          category('A'),
          category('B', [...noteProperties('en', ['Dry.']), ...properties('en', { unit: '%' })]),
        ],
      },
      { ...spot, id: 'year', about: [], categories: [category('2022'), category('2023')] },
      singleMeasure(spot, properties('en', { unit: 'nests' })),
    ],
    cellNotes: [
      { at: ['B', '2023'], about: noteProperties('en', [must('Fog.')]) },
      {
        at: [undefined, '2022', 'value'],
        about: [...noteProperties('en', ['Late.']), ...noteProperties('fi', ['Myöhässä.'])],
      },
    ],
    hasStatus: true,
    hasNotes: true,
    facts: ([lakes, years, [measure]]: any) => [
      rows.map(([lake, year, value, status, note], line) => ({
        keys: [lakes[lake], years[year], measure],
        value,
        status,
        note,
        line,
      })),
    ],
    ...more,
  };
  const target = { subject: 's', key, state: 'prod' as const };
  const draft = toDraft([parsed], target);
  const { report } = await importDraft(async () => database, draft, target, new Report());
  expect(report.lines()).toEqual([]);
}

const cube = async (fields, key = 'nests', options = {}) =>
  (await api.data(`{ cube(path: "s/${key}") { ${fields} } }`, options)).cube;
const BY = 'by: [{ dimension: "lake" }, { dimension: "year" }]';
const cells = async (fields, key?) =>
  (await cube(`slice(${BY}) { cells { ${fields} } }`, key)).slice.cells;

const guarded = careWith({
  meta: `urn:area:north;password;;north
    urn:area:fi;password;;country
    urn:cube:care;note;;For readers.
    urn:note:1;is;;fact_care/cells
    urn:note:1;at:time;;urn:time:2024
    urn:note:1;mandatory_note;;A leap year.`,
});

beforeAll(async () => {
  await store('nests');
  await store('undated', { about: properties(null, { updated: 'last spring' }) });
  const added = [1, 1, '1', 'p', 'Added.'];
  await store('summed', { repeats: 'summed', cellNotes: [] }, [...ROWS, added, added]);
  await store('wordy', {
    cellNotes: [{ at: [], about: noteProperties(null, ['x'.repeat(40_000)]) }],
  });
  await load(database, 's/care', guarded);
});

describe('notes', () => {
  test("keep the source's order after the mandatory ones, and are one text in `property`", async () => {
    const fields =
      'notes { text mandatory } fi: notes(lang: "fi") { text } property(predicate: "note")';
    expect(await cube(fields)).toEqual({
      notes: [must('Read me.'), may('Second.'), may('Also third.')],
      fi: [{ text: 'Toinen.' }],
      property: 'Read me.\n\nSecond.\n\nAlso third.',
    });
  });

  test('are on dimensions and nodes', async () => {
    const fields = 'dimension(key: "lake") { notes { text } root { children { notes { text } } } }';
    expect((await cube(fields)).dimension).toEqual({
      notes: [{ text: 'Only large lakes.' }],
      root: { children: [{ notes: [] }, { notes: [{ text: 'Dry.' }] }] },
    });
  });

  test('on cells are read with their values, in one statement', async () => {
    const { result, statements } = await statementsDuring(() =>
      cells('value notes { text mandatory }'),
    );
    expect(result).toEqual([
      { value: 1, notes: [may('Late.'), may('Tab\tand\nline.')] },
      { value: 2, notes: [] },
      { value: null, notes: [may('Late.')] },
      { value: 4, notes: [must('Fog.'), may('Recounted.')] },
    ]);
    expect(statements).toHaveLength(1);
    expect((await cells('notes(lang: "fi") { text }'))[2].notes).toEqual([{ text: 'Myöhässä.' }]);
  });

  test("of a slice's cells are given once each, with their places", async () => {
    expect(
      (await cube(`slice(${BY}) { cellNotes { text mandatory cells } }`)).slice.cellNotes,
    ).toEqual([
      { ...must('Fog.'), cells: [3] },
      { ...may('Late.'), cells: [0, 2] },
      { ...may('Tab\tand\nline.'), cells: [0] },
      { ...may('Recounted.'), cells: [3] },
    ]);
  });

  test('are not read by a query that shows none', async () => {
    const { statements } = await statementsDuring(() => cells('raw'));
    expect(statements).toEqual([expect.not.stringContaining('cell_note')]);
  });

  test('are on the cells that a ranking has found', async () => {
    const top = `slice(${BY}) { cells(order: DESC, first: 1) { notes { text } } }`;
    expect((await cube(top)).slice.cells).toEqual([
      { notes: [{ text: 'Fog.' }, { text: 'Recounted.' }] },
    ]);
  });

  test('of rows that are added up are all on their cell, and not on its totals', async () => {
    expect((await cells('value notes { text }', 'summed'))[3]).toEqual({
      value: 6,
      notes: [{ text: 'Added.\n\nRecounted.' }],
    });
    const total = 'cell(at: [{ dimension: "year", codes: ["2023"] }]) { value notes { text } }';
    expect((await cube(total, 'summed')).cell).toEqual({ value: 8, notes: [] });
  });

  test('on a closed cell are kept from the caller, though they are on open cells too', async () => {
    const at = (area) =>
      `cell(at: [{ dimension: "area", ${area} }, { dimension: "time", last: 1 }]) { notes { text } }`;
    const fields = `open: ${at('keys: ["north"]')} closed: ${at('keys: ["fi"]')}`;
    expect(await cube(fields, 'care', { headers: basic('north') })).toEqual({
      open: { notes: [{ text: 'A leap year.' }] },
      closed: { notes: [] },
    });
    const both =
      'slice(by: [{ dimension: "area", keys: ["north", "fi"] }, { dimension: "time", last: 1 }]) { cellNotes { cells } }';
    expect((await cube(both, 'care', { headers: basic('north') })).slice.cellNotes).toEqual([
      { cells: [0] },
    ]);
    expect(await cube('notes { text } updatedAt', 'care')).toEqual({ notes: [], updatedAt: null });
  });
});

test('a status has its meaning, and joined flags have all of theirs', async () => {
  expect(await cells('statusName fi: statusName(lang: "fi")')).toEqual([
    { statusName: null, fi: null },
    { statusName: 'estimated; provisional', fi: 'estimated; ennakko' },
    { statusName: null, fi: null },
    { statusName: 'provisional', fi: 'ennakko' },
  ]);
});

test("a slice lists its cells' statuses with their meanings", async () => {
  expect((await cube(`slice(${BY}) { statuses { status name } }`)).slice.statuses).toEqual([
    { status: 'ep', name: 'estimated; provisional' },
    { status: '..', name: null },
    { status: 'p', name: 'provisional' },
  ]);
});

test("the source's own date is given as it is written, and never made up", async () => {
  expect(await cube('sourceUpdated')).toEqual({ sourceUpdated: '2016-09-13T09:41:40' });
  expect(await cube('sourceUpdated', 'undated')).toEqual({ sourceUpdated: null });
});

test("a cell is in its node's unit, else in its measure's", async () => {
  expect((await cells('unit')).map(({ unit }) => unit)).toEqual(['nests', 'nests', '%', '%']);
});

test('a cube was updated when its source says, else when its run was added', async () => {
  expect(await cube('updatedAt')).toEqual({ updatedAt: '2016-09-13T09:41:40.000Z' });
  const { updatedAt } = await cube('updatedAt', 'undated');
  expect(Math.abs(Date.now() - Date.parse(updatedAt))).toBeLessThan(600_000);
});

test.each([true, false])(
  'notes count towards the size of an answer (fast path: %s)',
  async (fastPath) => {
    const limited = gatewayOn(database, { maxAnswer: 100_000, fastPath });
    const ask = (fields) => `{ cube(path: "s/wordy") { slice(${BY}) { cells { ${fields} } } } }`;
    await limited.data(ask('value notes { mandatory }'));
    expect((await limited.error(ask('notes { text }'))).code).toBe('LIMIT_EXCEEDED');
  },
);
