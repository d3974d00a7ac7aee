import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkText, fileWith, imported } from './reading.js';

const table = (header, labels) => `${header};Visits\n${labels.map((one) => `${one};1\n`).join('')}`;
const px = (values, timeval) => `CHARSET="ANSI"; STUB="time";
VALUES("time")=${values.map((one) => `"${one}"`).join()};
TIMEVAL("time")=${timeval};
DATA=${values.map(() => 1).join(' ')};`;

/** The role of the first dimension, and its nodes but the root. */
async function timeOf(text, options?) {
  const { cube } = await imported(fileWith(text), options);
  const { dimensions } = await cube('dimensions { role nodes { name period { iso } } }');
  const nodes = dimensions[0].nodes.slice(1);
  return {
    role: dimensions[0].role,
    names: nodes.map(({ name }) => name),
    periods: nodes.map(({ period }) => period?.iso ?? null),
  };
}

describe('the order of periods', () => {
  test('is the calendar where they came in none', async () => {
    expect(await timeOf(table('Year', [2021, 2023, 2020, 2022]))).toMatchObject({
      role: 'time',
      names: ['2020', '2021', '2022', '2023'],
    });
    expect((await timeOf(table('Month', ['Total', 'Apr-05', 'Dec-04', 'Feb-05']))).names).toEqual([
      'Total',
      'Dec-04',
      'Feb-05',
      'Apr-05',
    ]);
  });

  test('is sorted under each parent', async () => {
    const text = 'Year;Month;Visits\n2024;March;1\n2023;May;1\n2024;January;1\n2024;February;1\n';
    expect((await timeOf(text, { hierarchy: ['Year,Month'] })).names).toEqual([
      '2023',
      'May',
      '2024',
      'January',
      'February',
      'March',
    ]);
  });

  test.each([
    ['Date', ['2024-03-03', '2024-03-02', '2024-03-01']],
    ['Period', ['2023', '2024', '2023Q4', '2024Q1']],
    ['Period', ['2024', '2024Q2', '2024Q1', '2023', '2023Q4']],
    ['Product', ['2021', '2023', '2020']],
  ])("is the publisher's in %s %j", async (header, labels) => {
    expect((await timeOf(table(header, labels))).names).toEqual(labels);
  });

  test('runs one way or the other, and keeps each figure at its period', async () => {
    const months = ['2023M11', '2023M12', '2024M01', '2024M02', '2024M10'];
    await fc.assert(
      fc.asyncProperty(fc.shuffledSubarray(months, { minLength: 3 }), async (labels) => {
        const { cube } = await imported(
          fileWith(`Month,N\n${labels.map((one) => `${one},${months.indexOf(one)}\n`).join('')}`),
        );
        const given = labels.map((one) => months.indexOf(one));
        const sorted = given.toSorted((a, b) => a - b);
        const expected = String(given) === String(sorted.toReversed()) ? given : sorted;
        expect((await cube('slice(by: { dimension: "month" }) { values }')).slice.values).toEqual(
          expected,
        );
      }),
      { seed: 1, numRuns: 8 },
    );
  });
});

test.each([
  ['a table', table('Date', ['2024-03-03', '2024-03-02', '2024-03-01']), '2024-03-03'],
  ['a PX file', px(['2023', '2022', '2021'], 'TLIST(A1),"2021","2022","2023"'), '2023'],
  [
    'a JSON-stat file',
    JSON.stringify({
      id: ['year'],
      size: [2],
      role: { time: ['year'] },
      dimension: { year: { category: { index: ['2022', '2021'] } } },
      value: [2, 1],
    }),
    '2022',
  ],
])('the last period of %s that has the newest first is the newest', async (_, text, name) => {
  const { cube } = await imported(fileWith(text));
  expect(await cube('nodes(select: { dimension: "time", last: 1 }) { name }')).toEqual({
    nodes: [{ name }],
  });
});

describe('dates', () => {
  test('that could be swapped get no period, and a warning', async () => {
    const text = table('Date', ['01/02/2024', '01/03/2024', '02/02/2024']);
    expect((await timeOf(text)).periods).toEqual([null, null, null]);
    expect((await checkText(text)).warnings).toEqual([
      expect.stringMatching(/"date" gets no periods: "01\/02\/2024" could .* year first/),
    ]);
  });

  test('are settled by another date', async () => {
    const text = table('Date', ['01/02/2024', '13/02/2024']);
    expect((await timeOf(text)).periods).toEqual(['2024-02-01', '2024-02-13']);
    expect((await checkText(text)).warnings).toEqual([]);
  });
});

test.each([
  ['MidPeriod', ['1950.5', '1951.5', '1952.5'], [null, null, null]],
  ['Period', ['1995-00', '2000-05'], ['1995-01-01/2000-12-31', '2000-01-01/2005-12-31']],
])('a column %s with %j has the periods %j', async (header, labels, periods) => {
  expect((await timeOf(table(header, labels))).periods).toEqual(periods);
});

test("a node's id is not taken for a week beside its year", async () => {
  const text = 'Id,Year,Visits\n135124,2015,1\n201905,2016,1\n';
  expect((await timeOf(text, { label: ['Id,Year'] })).periods).toEqual(['2015', '2016']);
});

test.each([
  ['2024M12,2024M13', ['2024M12|Value', '2024M13|Value']],
  ['2023 in,2023 out,2024 in,2024 out', ['2023|in', '2023|out', '2024|in', '2024|out']],
])('the headers %s are read as periods and measures', async (headers, expected) => {
  const text = `Town,${headers}\nAlby,${expected.map((_, at) => at).join()}\n`;
  expect(await (await imported(fileWith(text))).figures()).toEqual(
    Object.fromEntries(expected.map((one, at) => [`Alby|${one}`, `${at}`])),
  );
});

describe('a wide table', () => {
  const wide = (headers) => `Town,${headers}\nAlby,1,2\n`;

  test.each([
    ['tammikuu 2023,tammikuu 2024', {}, 'town/Alby time/2024 measure/tammikuu'],
    ['2023 January,2024 January', {}, 'town/Alby time/2024 measure/january'],
    ['Marriages 2023,Marriages 2024', {}, 'town/Alby time/Marriages 2024 measure/value'],
    ['20240131,20240229', { value: ['20240131,20240229'] }, 'town/Alby measure/20240229'],
    [
      'tammikuu 2024,helmikuu 2024',
      { value: ['tammikuu 2024,helmikuu 2024'], across: 'Year' },
      'town/Alby year/2024 measure/helmikuu',
    ],
  ])(
    'with %s has under --plain the keys that the last release gave it',
    async (headers, options, keys) => {
      const { facts } = await checkText(wide(headers), { ...options, plain: true });
      expect(facts.at(-1)).toBe(`${keys} = 2`);
    },
  );

  test("has the calendar's periods in the columns that --across is given", async () => {
    const headers = '20240131,20240229';
    const { cube } = await imported(fileWith(wide(headers)), { value: [headers], across: 'Date' });
    const { nodes } = await cube('nodes(select: { dimension: "time" }) { period { iso } }');
    expect(nodes.map(({ period }) => period.iso)).toEqual(['2024-01-31', '2024-02-29']);
  });
});

test('measures that are named by years keep their order', async () => {
  const { cube } = await imported(fileWith('Town,2022,2024,2023\nAlby,1,2,3\n'), {
    value: ['2022..2023'],
  });
  expect((await cube('measures { name }')).measures.map(({ name }) => name)).toEqual([
    '2022',
    '2024',
    '2023',
  ]);
});

describe('TIMEVAL', () => {
  test.each([
    ['yields to the labels', ['2023', '2022'], 'TLIST(A1),"2022","2023"', ['2023', '2022']],
    [
      'dates labels that tell nothing',
      ['First', 'Second'],
      'TLIST(H1),"20231","20232"',
      ['2023-S1', '2023-S2'],
    ],
    [
      'is turned round to fit the years',
      ['Winter 2024', 'Autumn 2023'],
      'TLIST(Q1,"20234"-"20241")',
      ['2024-Q1', '2023-Q4'],
    ],
    [
      'tells a week from a month',
      ['202302', '202301'],
      'TLIST(W1),"202301","202302"',
      ['2023-W02', '2023-W01'],
    ],
    [
      'counts weeks over a new year',
      ['a', 'b', 'c'],
      'TLIST(W1,"202052"-"202101")',
      ['2020-W52', '2020-W53', '2021-W01'],
    ],
  ])('%s', async (_, values, timeval, periods) => {
    expect((await timeOf(px(values, timeval))).periods).toEqual(periods);
    expect((await checkText(px(values, timeval))).warnings).toEqual([]);
  });

  test.each([
    [['2021', '2022', '2023'], 'has 2 periods for 3 values', ['2021', '2022', '2023']],
    [['Crop of 2030', 'Crop of 2031'], 'does not agree with its values', [null, null]],
  ])('is passed over with a warning beside %j', async (values, warning, periods) => {
    const text = px(values, 'TLIST(A1),"2019","2020"');
    expect((await timeOf(text)).periods).toEqual(periods);
    expect((await checkText(text)).warnings).toEqual([expect.stringContaining(warning)]);
  });
});

test('a TIMEVAL in place of VALUES may run past the years of the calendar', async () => {
  const { facts } = await checkText('STUB="t"; TIMEVAL("t")=TLIST(A1,"2999"-"3000"); DATA=1 2;');
  expect(facts).toEqual(['t/2999 measure/value = 1', 't/3000 measure/value = 2']);
});
