import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { checkText, fileWith, imported } from './reading.js';

const HEAD = `CHARSET="ANSI";
LANGUAGE="fi";
DECIMALS=2;
SHOWDECIMALS=0;
TITLE="Käynnit; x=1"
" alueittain";
CONTENTS="Käynnit";
UNITS="kpl";
STUB="Alue";
HEADING="Vuosi";
VALUES("Alue")="Koko maa","Etelä",
"Helsinki";
VALUES("Vuosi")="2023","2024";
CODES("Alue")="SSS","E","091";
`;
const px = (more = '', data = '1 2\n3 4\n5 6;') => `${HEAD}${more}\nDATA=\n${data}\n`;
const open = (text, options?) => imported(fileWith(text), options);

describe('a PX file', () => {
  test('gives its cells with the heading varying fastest, and keeps markers', async () => {
    const { figures, cube } = await open(
      px('', '1.50,"-"\t".."\n"......" -0.25 12345678901234567890;'),
    );
    expect(await figures()).toEqual({
      'Koko maa|2023|Käynnit': '1.50',
      'Koko maa|2024|Käynnit': '-',
      'Etelä|2023|Käynnit': '..',
      'Etelä|2024|Käynnit': '......',
      'Helsinki|2023|Käynnit': '-0.25',
      'Helsinki|2024|Käynnit': '12345678901234567890',
    });
    expect(await cube('name measures { unit decimals }')).toEqual({
      name: 'Käynnit; x=1 alueittain',
      measures: [{ unit: 'kpl', decimals: 0 }],
    });
  });

  test('translates variables, values and notes by position', async () => {
    const { cube } = await open(
      px(`LANGUAGES="fi","sv"; STUB[sv]="Område"; HEADING[sv]="År";
        VALUES[sv]("Område")="Hela landet","Södra","Helsingfors";
        VALUENOTE[sv]("Område","Södra")="Ett#Två <A HREF='x#y' TARGET=_blank><em>mer</em></A>";`),
    );
    const fields =
      'dimension(key: "alue") { name root { children { code name property(predicate: "note") } } }';
    expect((await cube(fields, undefined, 'sv')).dimension).toEqual({
      name: 'Område',
      root: {
        children: [
          { code: 'SSS', name: 'Hela landet', property: null },
          { code: 'E', name: 'Södra', property: 'Ett\nTvå mer (x#y)' },
          { code: '091', name: 'Helsingfors', property: null },
        ],
      },
    });
  });

  test('makes the contents variable the measures, each with its unit and precision', async () => {
    const { cube } = await open(
      px(
        'CONTVARIABLE="Alue"; UNITS("Etelä")="%"; PRECISION("Alue","Etelä")=1; LAST-UPDATED("Etelä")="20240131 08:00";',
      ),
    );
    expect(await cube('property(predicate: "updated") measures { name unit decimals }')).toEqual({
      property: '2024-01-31T08:00',
      measures: [
        { name: 'Koko maa', unit: 'kpl', decimals: 0 },
        { name: 'Etelä', unit: '%', decimals: 1 },
        { name: 'Helsinki', unit: 'kpl', decimals: 0 },
      ],
    });
  });

  test('makes the value of ELIMINATION the default, but not a parent', async () => {
    const { cube } = await open(px('ELIMINATION("Alue")="Koko maa"; ELIMINATION("Vuosi")=NO;'));
    expect(
      (await cube('dimensions { defaultNode { code children { code } } }')).dimensions,
    ).toEqual([
      { defaultNode: { code: 'SSS', children: [] } },
      { defaultNode: null },
      { defaultNode: { code: 'value', children: [] } },
    ]);
  });

  test('follows HIERARCHIES, and names the levels', async () => {
    const { cube } = await open(
      px(
        'HIERARCHIES("Alue")="SSS","SSS":"E","E":"091"; HIERARCHYNAMES("Alue")="Maa","Lääni","Kunta";',
      ),
    );
    expect(
      (await cube('dimension(key: "alue") { levels { key name } nodes { parent { code } } }'))
        .dimension,
    ).toEqual({
      levels: [
        { key: 'laani', name: 'Lääni' },
        { key: 'kunta', name: 'Kunta' },
      ],
      nodes: [{ parent: null }, { parent: { code: 'SSS' } }, { parent: { code: 'E' } }],
    });
  });

  test.each([
    ['CODES', '"091",5 6\n"SSS",1 "..";'],
    ['VALUES', '"Helsinki" 5 6\n"Koko maa" 1\n"..";'],
  ])('reads rows that start with their %s', async (kind, data) => {
    expect((await checkText(px(`KEYS("Alue")=${kind};`, data))).facts).toEqual([
      'alue/091 vuosi/2023 measure/value = 5',
      'alue/091 vuosi/2024 measure/value = 6',
      'alue/SSS vuosi/2023 measure/value = 1',
      'alue/SSS vuosi/2024 measure/value = ..',
    ]);
  });

  test('keeps the flags of DATANOTECELL beside the values', async () => {
    const { facts } = await checkText(
      px('DATANOTECELL("*","2024")="*"; DATANOTECELL("E","2024")="e";'),
    );
    expect(facts.map((fact) => fact.split(' = ')[1])).toEqual([
      '1',
      '2 *',
      '3',
      '4 *e',
      '5',
      '6 *',
    ]);
  });

  test.each(['TLIST(Q1,"20234"-"20241")', 'TLIST(Q1),"20234","20241"'])(
    'takes the periods from TIMEVAL=%s where there are no VALUES',
    async (list) => {
      const { cube } = await open(
        px().replace(/VALUES\("Vuosi"\)=.*/, `TIMEVAL("Vuosi")=${list};`),
      );
      expect(
        (await cube('dimension(key: "vuosi") { role root { children { code } } }')).dimension,
      ).toEqual({
        role: 'time',
        root: { children: [{ code: '20234' }, { code: '20241' }] },
      });
    },
  );

  test.each([
    ['no code page', '', 'windows-1252', 'Etelä €'],
    ['its code page', 'CODEPAGE="windows-1250";', 'windows-1250', 'Črnomelj'],
    ['a wrong code page over UTF-8', 'CODEPAGE="iso-8859-15";', 'utf-8', 'Etelä €'],
    ['ISO 8859 over Windows-1252', 'CODEPAGE="iso-8859-15";', 'windows-1252', 'Etelä–Itä'],
    ['UTF-8 over Windows-1252', 'CODEPAGE="utf-8";', 'windows-1252', 'Etelä'],
    ['UTF-16', '', 'utf-16', 'Etelä €'],
  ])('reads the letters of a file with %s', async (_, statement, encoding, name) => {
    const { figures } = await open(iconv.encode(px(statement).replace('Etelä', name), encoding));
    expect((await figures())[`${name}|2023|Käynnit`]).toBe('3');
  });

  test.each([
    ['a note in several statements', px('NOTE="One";\n"Two";'), []],
    ['quotes in a note', px('NOTE="See <a href="x.html">this</a>";'), []],
    ['a missing semicolon', px().replace('"2024";', '"2024"'), []],
    ['Ctrl-Z at the end', `${px()}\x1A`, []],
    ['too few codes', px().replace(',"091"', ''), ['line 14: "Alue" has 3 values and 2 codes']],
    ['a repeated code', px().replace('"091"', '"E"'), ['"Alue" has "E" more than once']],
    ['a short translation', px('VALUES[sv]("Alue")="A";'), ['3 values, but 1 in sv']],
    [
      'a value outside the hierarchy',
      px('HIERARCHIES("Alue")="SSS","SSS":"E";'),
      ['leaves out "091"'],
    ],
    ['no closing semicolon', px('', '1 2 3 4 5 6'), ['DATA has no closing ";"']],
  ])('loses no cell to %s', async (_, text, expected) => {
    const { facts, warnings } = await checkText(text);
    expect(facts.map((fact) => fact.at(-1)).join('')).toBe('123456');
    expect(warnings.filter((one) => !one.includes('has no name in'))).toEqual(
      expected.map((one) => expect.stringContaining(one)),
    );
  });

  test.each([
    [px('', '1 2 3 4 5;'), 'line 17: DATA has 5 cells, but the variables give 6 (3 × 2).'],
    [px('', '1 2 3 4 5 6 7;'), 'DATA has 7 cells, but the variables give 6'],
    [px('', '1 2 3'), 'Is the file cut short?'],
    [px('', '1 2\n3 4.5.6 5 6;'), 'line 18: "4.5.6" is neither a number nor a marker'],
    [HEAD, 'the file ends before DATA='],
    [px().replace('"kpl"', '"kpl'), 'line 8: a quote on this line does not close'],
    [px().replace('VALUES("Vuosi")', 'VALUES("År")'), 'the variable "Vuosi" has no VALUES'],
    [
      px('KEYS("Alue")=CODES;', '"09l",1 2;'),
      '"09l" is not a value or code of "Alue". Did you mean "091"?',
    ],
    [
      px('KEYS("Alue")=CODES;', '"E",1\n"091",1 2;'),
      'starts on line 17 has 1 cells, but HEADING gives 2',
    ],
    [px('KEYS("Alue")=CODES;', '"E",1 2 3\n"091",1 2;'), 'starts on line 17 has more cells'],
    [px('KEYS("Vuosi")=CODES;'), '"Alue" has no KEYS'],
  ])('is refused with its cause: %#', async (text, message) => {
    expect((await checkText(text)).errors).toEqual([expect.stringContaining(message)]);
  });

  test('gives both lines of a row that KEYS repeats', async () => {
    const { errors } = await checkText(px('KEYS("Alue")=CODES;', '"E",1 2\n"E",3 4;'));
    expect(errors[0]).toMatch(/line 18: two values for one cell: line 17 also has/);
  });
});

test('each PX value lands in its cell, however the file is wrapped and wherever a read ends', async () => {
  const names = fc.uniqueArray(fc.stringMatching(/^[a-zä][a-c;=,()[\] ]{0,4}[a-z]$/), {
    minLength: 1,
    maxLength: 4,
  });
  const cell = fc.oneof(
    fc.integer().map((n) => String(n / 100)),
    fc.constantFrom('".."', '"-"'),
  );
  const property = fc.asyncProperty(
    fc.array(names, { minLength: 2, maxLength: 3 }),
    fc.infiniteStream(cell),
    fc.constantFrom('\n', '\r\n', '\r'),
    fc.constantFrom(' ', ',', '\t', '\n'),
    fc.nat(400),
    async (lists, stream, lineEnd, between, offset) => {
      const cells = lists
        .reduce(
          (all, list, at) => all.flatMap((one) => list.map((id) => `${one}v${at}/${id} `)),
          [''],
        )
        .map((place) => [place, stream.next().value]);
      const wrapped = (text) => `"${text[0]}"\n"${text.slice(1)}"`;
      const text = [
        `MATRIX="${'x'.repeat(65_536 - offset)}";`,
        'STUB="v0";',
        `HEADING=${lists
          .slice(1)
          .map((_, at) => `"v${at + 1}"`)
          .join()};`,
        ...lists.map((list, at) => `VALUES("v${at}")=${list.map(wrapped).join(',\n')};`),
        `DATA=${cells.map(([, value]) => value).join(between)};`,
      ];
      expect(await checkText(text.join('\n').replaceAll('\n', lineEnd))).toEqual({
        errors: [],
        warnings: [],
        facts: cells.map(
          ([place, value]) => `${place}measure/value = ${value.replaceAll('"', '')}`,
        ),
      });
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
