import { XMLParser } from 'fast-xml-parser';
import { strFromU8, unzipSync } from 'fflate';
import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import { expect } from 'vitest';

/** Every value of a field named `download` in an answer. */
export const linksIn = (data) =>
  Object.entries(data ?? {}).flatMap(([key, value]) =>
    key === 'download' ? [value] : typeof value === 'object' ? linksIn(value) : [],
  );

export function follow(api, link, { path = '/graphql', headers }: any = {}) {
  const { pathname, search } = new URL(link, `http://kuutio.test${path}`);
  return api.fetch(pathname + search, { headers });
}

/** The answer to the one link that a query gives. */
export async function download(api, query, options?) {
  const [link] = linksIn(await api.data(query, options));
  const response = await follow(api, link, options);
  if (!response.ok) expect.fail(await response.text());
  return response;
}

/** A CSV file's lines. Decoding drops the byte-order mark. */
export const linesOf = async (response) => (await response.text()).trimEnd().split(/\r?\n/);

/** A Parquet file's rows, its columns' types, its metadata, and the sizes of its row groups. */
export async function parquetOf(response) {
  const file = await response.arrayBuffer();
  const { schema, key_value_metadata: entries, row_groups: groups } = parquetMetadata(file);
  return {
    rows: await parquetReadObjects({ file }),
    types: Object.fromEntries(
      schema.slice(1).map((one) => [one.name, one.converted_type ?? one.type]),
    ),
    metadata: Object.fromEntries(entries.map(({ key, value }) => [key, value])),
    groups: groups.map((group) => Number(group.num_rows)),
  };
}

/** A workbook's sheets as rows of cells: a string, or a number's digits and format. */
export async function sheetsOf(response) {
  const files = unzipSync(new Uint8Array(await response.arrayBuffer()));
  const parser = new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: '',
    parseTagValue: false,
    trimValues: false,
    htmlEntities: true,
    isArray: (name, _path, _leaf, isAttribute) =>
      !isAttribute && ['row', 'c', 'xf', 'numFmt'].includes(name),
  });
  const read = (name) => parser.parse(strFromU8(files[`xl/${name}.xml`]), true);
  const { cellXfs, numFmts } = read('styles').styleSheet;
  const formatOf = (style) =>
    numFmts.numFmt.find((one) => one.numFmtId === cellXfs.xf[style].numFmtId).formatCode;
  const count = Object.keys(files).filter((name) => name.includes('worksheets/')).length;
  return Array.from({ length: count }, (_, at) =>
    read(`worksheets/sheet${at + 1}`).worksheet.sheetData.row.map(({ c = [] }) => {
      const row = [];
      for (const { r, t, is, v, s } of c) {
        row[r.charCodeAt(0) - 65] = t === 'inlineStr' ? is.t['#text'] : [v, formatOf(s)];
      }
      return Array.from(row, (cell) => cell ?? null);
    }),
  );
}
