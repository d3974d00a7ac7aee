import { expect, test } from 'vitest';
import { careWith } from '../support/care.js';
import { serving } from '../support/gateway.js';
import { download, parquetOf } from './download.js';

const files = careWith({
  meta: `urn:cube:care;status:e;en;Estimate
    urn:cube:care;status:..;en;Confidential
    urn:note:1;is;;fact_care/cells
    urn:note:1;at:time;;urn:time:2023
    urn:note:1;note;en;New method.`,
});
const flagged = `area_key;time_key;measure_key;val;status;cell_note
hki;y2023;patients;400;e;Recounted.
hki;y2024;patients;12345678901234567890.123;;
oulu;y2024;patients;..;e;
`;
const clashing = Object.fromEntries(
  Object.entries(files).map(([name, text]) => [name, text.replaceAll('area', 'status')]),
);
const api = await serving({
  'a/care': { ...files, 'fact_care.csv': flagged },
  'a/clash': clashing,
});

const TOWNS = '{ dimension: "area", codes: ["091", "564"] }, { dimension: "time", last: 2 }';
const LINK = 'download(format: PARQUET)';
const fileOf = async (fields, path = 'a/care') =>
  parquetOf(await download(api, `{ cube(path: "${path}") { ${fields} } }`));

test('a slice has typed columns, with its periods as dates', async () => {
  const { types, rows } = await fileOf(`slice(by: [${TOWNS}]) { ${LINK} }`);
  expect(types).toMatchObject({ area: 'UTF8', time_start: 'DATE', value: 'DOUBLE' });
  expect(rows[0]).toEqual({
    area: '091',
    area_name: 'Helsinki',
    time: '2023',
    time_name: '2023',
    time_start: new Date('2023-01-01'),
    time_end: new Date('2023-12-31'),
    measure: 'patients',
    measure_name: 'Patients',
    value: 400,
    value_exact: '400',
    status: 'e',
    status_name: 'Estimate',
    flag: 'e',
    note: 'New method.\nRecounted.',
  });
});

test('digits that a double lacks, a marker and the flag beside it are all kept', async () => {
  const { rows } = await fileOf(`slice(by: [${TOWNS}]) { ${LINK} }`);
  expect(rows.slice(1)).toMatchObject([
    { value_exact: '12345678901234567890.123', status: null },
    { value: null, value_exact: null, status: null },
    { value: null, value_exact: null, status: '..', status_name: 'Confidential', flag: 'e' },
  ]);
});

test('the metadata has the title, the source and the units', async () => {
  const { metadata } = await fileOf(`slice(by: [${TOWNS}]) { ${LINK} }`);
  expect(metadata.title).toBe('Care');
  expect(JSON.parse(metadata.about)).toContainEqual(['Source', 'Made up for tests']);
  expect(JSON.parse(metadata.about)).toContainEqual(['Patients (unit)', 'persons']);
});

test('a table has a row for each cell, and a total of the years has no dates', async () => {
  const { rows } = await fileOf(
    `slice(by: [{ dimension: "area", codes: ["091"] }, { dimension: "time", keys: ["years", "y2023"] }]) {
      table(columns: ["time"]) { ${LINK} } }`,
  );
  expect(rows.map((row) => [row.time_start, row.value])).toEqual([
    [null, null],
    [new Date('2023-01-01'), 400],
  ]);
});

test("a dimension called `status` does not take the cell's column", async () => {
  const { rows } = await fileOf(
    `slice(by: [{ dimension: "status", codes: ["564"] }, { dimension: "time", last: 1 }]) { ${LINK} }`,
    'a/clash',
  );
  expect(rows).toMatchObject([{ status1: '564', status_name1: 'Oulu', status: '..' }]);
});

test('an empty selection gives a file without rows', async () => {
  const { rows } = await fileOf(`slice(by: [{ dimension: "time", first: 0 }]) { ${LINK} }`);
  expect(rows).toEqual([]);
});
