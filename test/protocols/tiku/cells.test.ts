import JSONstat from 'jsonstat-toolkit';
import { beforeAll, describe, expect, it } from 'vitest';
import { linesOf, sheetsOf } from '../../export/download.js';
import { gatewayOn, load, serving, statementsDuring } from '../../support/gateway.js';
import { careWithIds, sid, withIds } from './care.js';

const BASE = '/prod/en/health/care/fact_care';
const Y2024 = 'filter=time-{y2024}';

let api;
beforeAll(async () => {
  api = await serving({
    'health/care': careWithIds(),
    'health/odd': careWithIds({
      tree: `NL;fi;area;country;urn:area:nl
        a,b.c;fi;area;country;urn:area:abc`,
      meta: `urn:area:nl;name;en;=1+1
        urn:area:abc;name;en;"Semi;""colon"" \\"
        urn:area:nl;sort;;2
        urn:area:abc;sort;;1
        urn:area:oulu;sort;;1
        urn:time:all;total;;0`,
      facts: 'NL;y2024;patients;-5\na,b.c;y2024;patients;7',
    }),
  });
});

const get = (ending, query, base = BASE) => api.fetch(`${base}${ending}?${withIds(query)}`);
const csv = async (query, base?) => linesOf(await get('.csv', query, base));
const json = async (query) => (await (await get('.json', query)).json()).dataset;

describe('selectors', () => {
  it.each([
    ['row=area-{south}', ['Espoo;300', 'Helsinki;500', 'South;750']],
    ['row=area-{hki}', ['Helsinki;500']],
    ['row=area-{hki}L', ['Åland;0', 'Espoo;300', 'Helsinki;500', 'Oulu;..']],
    ['row={south}L', ['North;260', 'South;750']],
    ['row=area-{south}.', ['South;750']],
    ['row=aera-{south}.', ['South;750']],
    ['row=time-{south}.', ['South;750']],
    ['row=area-{oulu}.{fi}.{hki}', ['Oulu;..', 'Whole country;1000', 'Helsinki;500']],
    ['column=%20area/{south};{north};', ['South;750', 'North;260']],
    ['row=area-{fi}L', ['Åland;0', 'North;260', 'South;750', 'Whole country;1000']],
    ['row=area-{hki}L&filter=area-{south}', ['Espoo;300', 'Helsinki;500']],
    ['row=area-{hki}L&filter=area-{oulu}.{hki}', ['Helsinki;500', 'Oulu;..']],
    ['row=area-{fi}.&measure={rate}', ['Whole country;1.01']],
    ['row=area-{fi}.&filter=measure-{cost}', ['Whole country;12345678901234567890.123']],
    ['row=area-{fi}.&measure={rate_low}', ['Whole country;1.00']],
  ])('%s gives its nodes', async (query, lines) => {
    expect(await csv(`${query}&${Y2024}`)).toEqual(['Area;val', ...lines]);
  });

  it('orders a level by sort, across parents', async () => {
    const lines = await csv(`row={hki}L&${Y2024}`, '/prod/en/health/odd/fact_care');
    expect(lines.slice(1, 3)).toEqual(['Oulu;..', 'Åland;0']);
  });

  it('takes keys with search=id, and answers with them', async () => {
    const { dimension } = await json('search=id&row=area-hkiL&filter=time-y2024');
    expect(dimension.area.category.index).toEqual({ aland: 0, espoo: 1, hki: 2, oulu: 3 });
    const odd = (row) => csv(`search=id&row=${row}&filter=y2024`, '/prod/en/health/odd/fact_care');
    expect(await odd('area-NL')).toEqual(['Area;val', "'=1+1;-5"]);
    expect(await odd('area-a%5C,b%5C.c')).toEqual(['Area;val', '"Semi;""colon"" \\";7']);
  });

  it("uses the first two dimensions' roots and the first measure when none is given", async () => {
    expect(await json('')).toEqual(await json('row={fi}&column={years}&measure={patients}'));
  });

  it.each([
    ['row=area-{fi}&column=area-{south}', 400, /"area" is in both `row` and `column`/],
    ['row=area-5', 404, /"area" has no node with the sid "5"/],
    ['row=time-{fi}.{years}', 404, /"time" has no node/],
    ['row=5', 404, /No dimension of .* has the sid "5"/],
    ['row=aera-5', 404, /no dimension "aera". Did you mean "area"/],
    ['row=area-MzC1sFQwAgA', 400, /nor a packed list/],
    ['row=time-{years}&filter=area-{hki},area-{oulu}', 400, /2 nodes, which cannot be added up/],
    ['measure={rates}', 400, /is the folder "rates"/],
    ['row=area-{north}&filter=area-{south}', 400, /no node that lies under its `filter`/],
    ['row={hki}L&row={south}L', 400, /Put the outer level first/],
    ['row={fi},{fi},{fi},{fi}', 400, /"area" is nested 4 times, and has levels for 3/],
    ['sort=c9', 400, /column 9, but the columns are 0 to 3/],
    ['run_id=1', 404, /has no run "1"/],
  ])('answers %s with %i and the cause', async (query, status, message) => {
    const response = await get('.json', query);
    expect(response.status).toBe(status);
    expect((await response.json()).errors[0].message).toMatch(message);
  });

  it('asks for a selector on a dimension that has no total', async () => {
    const response = await get('.json', 'row={fi}', '/prod/en/health/odd/fact_care');
    expect((await response.json()).errors[0].message).toMatch(/"time" is missing.*`filter`/);
  });
});

describe('nested levels', () => {
  it('follow an inner level with the outer nodes, as totals', async () => {
    expect(await csv(`row=area-{fi},area-{hki}L&${Y2024}`)).toEqual([
      'Area;Area;val',
      'Åland;Åland;0',
      'North;Oulu;..',
      'North;Total;260',
      'South;Espoo;300',
      'South;Helsinki;500',
      'South;Total;750',
      'Whole country;Total;1000',
    ]);
  });

  it('keep their order around another dimension, and follow a filter', async () => {
    const query = 'row={fi}.,{south}L,{y2023}.{y2024},{hki}L&filter={south}';
    expect((await csv(query)).slice(1).map((line) => line.replace('Whole country;', ''))).toEqual([
      'South;2023;Espoo;220',
      'South;2023;Helsinki;400',
      'South;2023;Total;600',
      'South;2024;Espoo;300',
      'South;2024;Helsinki;500',
      'South;2024;Total;750',
    ]);
  });

  it('get a second id in the JSON, and values only where the nodes belong together', async () => {
    const { dimension, value } = await json(`row={south}L&row={hki}L&${Y2024}`);
    expect(dimension).toMatchObject({ id: ['area', 'area1'], size: [2, 5] });
    // North and South, by Espoo, Helsinki, Oulu, North and South.
    expect(value).toEqual({ 2: '..', 3: '260', 5: '300', 6: '500', 9: '750' });
  });
});

describe('options', () => {
  const grid = 'row=area-{aland}.{north}.{south}&column=time-{y2022}L';
  const shape = async (query) => {
    const { dimension, value } = await json(query);
    return { size: dimension.size, value };
  };

  it('drop empty lines with fo, and with fz too those of zeros', async () => {
    expect(await shape(`${grid}&fo`)).toEqual({
      size: [3, 2],
      value: { 1: '0', 2: '210', 3: '260', 4: '600', 5: '750' },
    });
    expect((await shape(`${grid}&fo=0&fz=`)).size).toEqual([2, 2]);
    expect((await shape(`row={aland}.{north}&${Y2024}&fz=1`)).size).toEqual([1]);
    expect(await shape('row={aland}&column={y2022}&fo&sort=c0')).toEqual({
      size: [0, 0],
      value: [],
    });
  });

  it('count `..` as empty, and not as zero', async () => {
    const towns = (flags) => csv(`row={oulu}.{aland}.{hki}&${Y2024}&${flags}`);
    expect(await towns('fo')).toEqual(['Area;val', 'Åland;0', 'Helsinki;500']);
    expect(await towns('fz')).toEqual(['Area;val', 'Oulu;..', 'Helsinki;500']);
    expect(await towns('fo&fz')).toEqual(['Area;val', 'Helsinki;500']);
  });

  it('read a level of one node as that node, unless it is nested', async () => {
    const lines = async (rows) => (await csv(`row=${rows}&${Y2024}`)).slice(1);
    expect(await lines('{rates}L')).toEqual(['Rate;1.01', 'rates;']);
    expect(await lines('{rates}L,{rate}L')).toEqual(['rates;Rate;1.01', 'rates;Total;']);
  });

  it('sort rows by a column and columns by a row, with the values following', async () => {
    expect(await csv('row={aland}.{north}.{south}&column={y2024}&sort=c0')).toEqual([
      'Year;Area;val',
      '2024;South;750',
      '2024;North;260',
      '2024;Åland;0',
    ]);
    expect(await csv('row={south}.&column={years}&sort=r0&mode=asc')).toEqual([
      'Year;Area;val',
      '2023;South;600',
      '2024;South;750',
      'All years;South;1100',
      '2022;South;',
    ]);
  });

  it('keep each value under its own nodes when two row dimensions are sorted', async () => {
    const query = 'row={north}.{south},{y2023}.{y2024}';
    expect(await json(`${query}&sort=c0`)).toEqual(await json(query));
    expect((await csv(`${query}&sort=c0`))[1]).toBe('South;2024;750');
  });

  it('put a code column before each label column with sc=1', async () => {
    expect(await csv('row={hki}.{south}&column={y2024}&sc=1')).toEqual([
      'Year (code);Year;Area (code);Area;val',
      '2024;2024;091;Helsinki;500',
      '2024;2024;;South;750',
    ]);
  });

  it.each([
    [
      `ci&row={north}.{fi}&measure={rate}`,
      [2, 4],
      { 0: '-2.68', 3: '260', 4: '1.01', 5: '1.00', 6: '1.01', 7: '1000' },
    ],
    [
      `n&row={patients}.{rate}&column={north}.{south}`,
      [2, 2, 4],
      { 0: '260', 4: '750', 8: '-2.68', 11: '260', 12: '0.00', 15: '750' },
    ],
  ])('add limits and sample sizes to %s in the same statement', async (query, size, value) => {
    const { result, statements } = await statementsDuring(() => json(`${query}&${Y2024}`));
    expect(result.dimension.id.at(-1)).toBe('tiku_vtype');
    expect(result.dimension.tiku_vtype.category.index).toEqual({
      v: 0,
      ci_lower: 1,
      ci_upper: 2,
      n: 3,
    });
    expect([result.dimension.size, result.value]).toEqual([size, value]);
    expect(statements).toHaveLength(1);
  });

  it('pick a run with run_id', async () => {
    const own = await serving({ 'health/care': careWithIds() });
    const { runid } = await (
      await own.fetch('/prod/api/latest?subject=health&hydra=care&fact=fact_care')
    ).json();
    await load(own.database, 'health/care', careWithIds({ facts: 'fi;y2022;patients;1' }));
    const at = async (run) =>
      linesOf(
        await gatewayOn(own.database).fetch(withIds(`${BASE}.csv?row={y2022}&run_id=${run}`)),
      );
    expect([await at(runid), await at('latest')]).toEqual([
      ['Year;val', '2022;'],
      ['Year;val', '2022;1'],
    ]);
  });
});

describe('endings', () => {
  it('give JSON whose keys are in the order of the table, and that jsonstat-toolkit reads', async () => {
    const text = await (await get('.json', 'row={fi}.{south}&column={y2023}.{y2024}')).text();
    expect(text).toContain(`"label": {\n"${sid.fi}": "Whole country",\n"${sid.south}": "South"\n}`);
    const dataset = JSONstat(JSON.parse(text)).Dataset(0);
    expect(dataset.Data({ area: `${sid.south}`, time: `${sid.y2023}` }).value).toBe('600');
  });

  it('wrap the same JSON in a call for .js', async () => {
    const response = await get('.js', '');
    expect(response.headers.get('content-type')).toMatch(/^text\/javascript/);
    expect(await response.text()).toBe(
      `thl.pivot.fromJsonStat(\n${await (await get('.json', '')).text()});\n`,
    );
  });

  it('give CSV without a byte-order mark', async () => {
    const bytes = await (await get('.csv', 'row={aland}')).arrayBuffer();
    expect(Buffer.from(bytes).toString()).toBe('Area;val\nÅland;\n');
  });

  it('give the table as a workbook', async () => {
    const [data, about] = await sheetsOf(
      await get('.xlsx', 'row={hki}.{oulu}&column={y2024}&sc=1'),
    );
    expect(data).toEqual([
      [null, null, '2024'],
      ['Area (code)', 'Area', '2024'],
      ['091', 'Helsinki', ['500', '#,##0']],
      ['564', 'Oulu', '..'],
    ]);
    expect(about).toContainEqual(['measure', 'Patients']);
  });

  it("answer under /pivot, and in the server's language for api", async () => {
    const finnish = gatewayOn(api.database, { lang: 'fi' });
    const path = withIds('/pivot/prod/api/health/care/fact_care.csv?row={fi}.');
    const response = await finnish.fetch(path, { headers: { 'accept-language': 'sv' } });
    expect(await linesOf(response)).toEqual(['Alue;val', 'Koko maa;1500']);
  });
});
