import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { nestsPx } from './nests.js';
import { checkText, fileWith, imported } from './reading.js';

const BY = '{ dimension: "lake" }, { dimension: "year" }';

async function open(text, options?) {
  const { cube, ...rest } = await imported(fileWith(text), options);
  const cells = async (fields, by = BY, lang?) =>
    (await cube(`slice(by: [${by}]) { cells { ${fields} } }`, undefined, lang)).slice.cells;
  const each = async (field, by?, lang?) => (await cells(field, by, lang)).map((one) => one[field]);
  const nodes = async (key, fields) =>
    (await cube(`dimension(key: "${key}") { root { children { ${fields} } } }`)).dimension.root
      .children;
  return { ...rest, cube, cells, each, nodes };
}

const _ = null;
const SWEDISH = `LANGUAGES="en","sv"; STUB[sv]="sjö"; HEADING[sv]="år"; VALUES[sv]("sjö")="Al","Björk";
  VALUES[sv]("år")="2021","2022","2023";`;

describe('KEYS', () => {
  const keyed = (more = '', data = '"A",1 "" 3;') =>
    nestsPx(`KEYS("lake")=CODES;${more}`, { data });

  test('leaves out the rows of zeros, which are read, ranked and summed as such', async () => {
    const { each, cube } = await open(keyed('ELIMINATION("year")=YES;'));
    expect(await each('value')).toEqual([1, _, 3, 0, 0, 0]);
    expect(await each('text', '{ dimension: "lake" }')).toEqual(['..', '0']);
    const lowest = `slice(by: [${BY}]) { cells(order: ASC, first: 1) { value } }`;
    expect((await cube(lowest)).slice.cells).toEqual([{ value: 0 }]);
  });

  test('gives a zero that is left out its flags, each once', async () => {
    const { cells } = await open(keyed('DATANOTE("year","2023")="*"; DATANOTECELL("B","*")="e";'));
    expect((await cells('value status')).slice(2)).toEqual([
      { value: 3, status: '*' },
      { value: 0, status: 'e' },
      { value: 0, status: 'e' },
      { value: 0, status: 'e*' },
    ]);
  });

  test('gives no zeros to a parent that is not summed', async () => {
    const folder = folderWith({
      'lakes.csv': 'code,name,parent\nN,North,\nS,South,\nA,Alder,N\nB,Birch,S\n',
    });
    const { each } = await open(keyed(), { classify: [`lake=${folder}/lakes.csv`] });
    const by = '{ dimension: "lake", codes: ["N", "S", "B"] }, { dimension: "year", last: 1 }';
    expect(await each('value', by)).toEqual([_, _, 0]);
  });

  test('gives no zeros in a file that may be cut short', async () => {
    const text = keyed('', '"A",1 2 3');
    expect(await (await open(text)).each('value')).toEqual([1, 2, 3, _, _, _]);
    expect((await checkText(text)).warnings).toEqual([expect.stringContaining('empty, not 0')]);
  });

  const birds = (
    names,
    rows,
  ) => `STUB="lake","bird"; HEADING="year"; VALUES("lake")="Alder","Birch";
    VALUES("bird")=${names}; VALUES("year")="2021"; KEYS("bird")=VALUES; KEYS("lake")=VALUES;
    DATA=\n${rows};`;
  const BY_BIRD = '{ dimension: "lake" }, { dimension: "bird" }';

  test('may start the rows in its own order, but that of STUB wins where both fit', async () => {
    const rows = '"Coot","Alder",1\n"Coot","Birch",2\n"Dipper","Alder",3\n"Dipper","Birch",4';
    const own = await open(birds('"Coot","Dipper"', rows));
    expect(await own.each('value', BY_BIRD)).toEqual([1, 3, 2, 4]);
    const both = await open(birds('"Alder","Birch"', '"Alder","Birch",7'));
    expect(await both.each('value', BY_BIRD)).toEqual([0, 7, 0, 0]);
  });
});

describe('markers and flags', () => {
  test('are shown as DATASYMBOL asks in each language, and `raw` keeps what is stored', async () => {
    const { each } = await open(
      nestsPx(
        `${SWEDISH} DATASYMBOL1=".."; DATASYMBOL2="..."; DATASYMBOL3=":"; DATASYMBOL3[sv]="i.u.";
        NOTE=".. = Not applicable#- a dash starts this line";`,
        { data: '"." ".." "..."\n4 "-" 6;' },
      ),
    );
    for (const field of ['text', 'formatted'])
      expect(await each(field)).toEqual(['..', '...', ':', '4', '-', '6']);
    expect(await each('status', BY, 'sv')).toEqual(['..', '...', 'i.u.', _, '-', _]);
    expect(await each('raw')).toEqual(['.', '..', '...', '4', '-', '6']);
    expect(await each('statusName', BY, 'sv')).toEqual(['Not applicable', _, _, _, _, _]);
  });

  test('of a sum over different ones are those of DATASYMBOLSUM and DATANOTESUM', async () => {
    const { each } = await open(
      nestsPx(
        'ELIMINATION("lake")=YES; DATASYMBOLSUM="?"; DATANOTESUM="m"; DATANOTECELL("A","2023")="e";',
        {
          data: '"." "." 3\n".." "." 6;',
        },
      ),
    );
    expect(await each('status', '{ dimension: "year" }')).toEqual(['?', '.', 'm']);
  });

  test("come from a value's DATANOTE, and mean what a note that starts with them says", async () => {
    const { each, cube } = await open(
      nestsPx(
        'DATANOTE("year","2023")="*"; DATANOTE="t"; VALUENOTE("year","2023")="* Preliminary";',
      ),
    );
    expect(await each('status')).toEqual([_, _, '*', _, _, '*']);
    expect((await each('statusName'))[2]).toBe('Preliminary');
    expect(await cube('property(predicate: "flag")')).toEqual({ property: 't' });
  });

  test('come from the status among ATTRIBUTES, and the other attributes are notes', async () => {
    const { cells } = await open(
      nestsPx(`ATTRIBUTE-ID="ObsConf","ObsStatus"; ATTRIBUTE-TEXT="Confidence","Status";
        ATTRIBUTES="F","A"; ATTRIBUTES("B","2023")="F","P"; ATTRIBUTES("B","2022")="C","A";`),
    );
    expect((await cells('status notes { text }')).slice(3)).toEqual([
      { status: _, notes: [] },
      { status: _, notes: [{ text: 'Confidence: C' }] },
      { status: 'P', notes: [] },
    ]);
  });

  test('come from the default ATTRIBUTES where a cell has none', async () => {
    const { each } = await open(
      nestsPx('ATTRIBUTE-ID="ObsStatus"; ATTRIBUTES="E"; ATTRIBUTES("B","2023")="A";'),
    );
    expect(await each('status')).toEqual(['E', 'E', 'E', 'E', 'E', _]);
  });
});

describe('notes', () => {
  test('on a cell are shown only with it, in each language', async () => {
    const { cells, cube } = await open(
      nestsPx(`${SWEDISH} CELLNOTEX("Birch","2023")="Counted in fog."; CELLNOTE("*","2021")="Late.";
        CELLNOTEX[sv]("Björk","2023")="Räknat i dimma.";
        NOTE="May be read.##So may this."; NOTEX="Must be read.";`),
    );
    const [late, fog] = [
      { text: 'Late.', mandatory: false },
      { text: 'Counted in fog.', mandatory: true },
    ];
    const notes = (await cells('notes { text mandatory }')).map((cell) => cell.notes);
    expect(notes).toEqual([[late], [], [], [late], [], [fog]]);
    expect((await cells('notes { text }', BY, 'sv'))[5].notes).toEqual([
      { text: 'Räknat i dimma.' },
    ]);
    expect(await cube('notes { text mandatory } property(predicate: "note")')).toEqual({
      notes: [
        { text: 'Must be read.', mandatory: true },
        { text: 'May be read.', mandatory: false },
        { text: 'So may this.', mandatory: false },
      ],
      property: 'Must be read.\n\nMay be read.\n\nSo may this.',
    });
  });

  test('on a cell that is not in the table go to the cube, with a warning', async () => {
    const text = nestsPx('CELLNOTE("Cedar","*")="Dry.";\nCELLNOTE("2022")="Short.";');
    expect((await checkText(text)).warnings).toEqual([
      expect.stringContaining('line 15: CELLNOTE names "Cedar", which is not a value of "lake".'),
    ]);
    const { cube, cells } = await open(text);
    expect((await cube('notes { text }')).notes).toEqual([{ text: 'Cedar: Dry.' }]);
    expect((await cells('notes { text }'))[4].notes).toEqual([{ text: 'Short.' }]);
  });

  test('keep an address whole, and break the line at any other #', async () => {
    const { cube } = await open(
      nestsPx(`NOTE="See https://example.org/methods#nests for more.#Second line.";
        NOTE="https://example.org/a#Next &#228;#www.example.org#info@example.org";
        NOTE="<a href="https://example.org/?a=1,2;b#C">Methods</a>";`),
    );
    expect((await cube('notes { text }')).notes.map(({ text }) => text)).toEqual([
      'See https://example.org/methods#nests for more.\nSecond line.',
      'https://example.org/a\nNext ä\nwww.example.org\ninfo@example.org',
      'Methods (https://example.org/?a=1,2;b#C)',
    ]);
  });

  test('are on a variable, and on a value that is named by its code', async () => {
    const { cube, nodes } = await open(
      nestsPx('NOTEX("lake")="Large."; VALUENOTE("lake","B")="Dry.";'),
    );
    expect((await cube('dimension(key: "lake") { notes { text mandatory } }')).dimension).toEqual({
      notes: [{ text: 'Large.', mandatory: true }],
    });
    expect(await nodes('lake', 'notes { text }')).toEqual([
      { notes: [] },
      { notes: [{ text: 'Dry.' }] },
    ]);
  });
});

describe('a value', () => {
  const lakes = 'VALUES("lake")="Count","Share";\nCODES("lake")="A","B";';

  test("has its own PRECISION, while the measure's decimals are the most of any", async () => {
    const data = '10 20 30\n0.25 0.5 0.75;';
    const { each, cube } = await open(
      nestsPx('PRECISION("lake","Share")=2; ELIMINATION("lake")=YES;', { lakes, data }),
    );
    expect(await each('text')).toEqual(['10', '20', '30', '0.25', '0.50', '0.75']);
    expect(await each('text', '{ dimension: "year", first: 1 }')).toEqual(['10.25']);
    expect((await cube('measures { decimals }')).measures).toEqual([{ decimals: 2 }]);
  });

  test('has its own UNITS, and stays in its dimension', async () => {
    const { each, nodes } = await open(
      nestsPx('UNITS("Count")="nests"; UNITS("Share")="per cent";', { lakes }),
    );
    expect((await each('unit')).slice(2, 4)).toEqual(['nests', 'per cent']);
    expect(await nodes('lake', 'key unit')).toEqual([
      { key: 'lake/A', unit: 'nests' },
      { key: 'lake/B', unit: 'per cent' },
    ]);
  });

  test('keeps the quotes in its name, and the key that the last release gave it', async () => {
    const { nodes } = await open(
      nestsPx('', { lakes: 'VALUES("lake")="Lake "Big Alder" north","Birch";' }),
    );
    expect((await nodes('lake', 'key name'))[0]).toEqual({
      key: 'lake/Lake BigAlder north',
      name: 'Lake "Big Alder" north',
    });
  });

  test('is read the same wherever a quote in it falls in a long file', async () => {
    const inner = fc.stringMatching(/^[a-z][a-z ,;=()]{0,20}$/);
    const property = fc.asyncProperty(
      inner,
      fc.integer({ min: 65_300, max: 65_420 }),
      async (words, pad) => {
        const text = nestsPx('', {
          lakes: `NOTE="${'x'.repeat(pad)}";\nVALUES("lake")="The "${words}" lake","Birch"; CODES("lake")="A","B";`,
        });
        const { facts, warnings, errors } = await checkText(text);
        expect([facts.length, ...warnings, ...errors]).toEqual([6]);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test('has no line end in its code, and no markup in its name', async () => {
    const { nodes } = await open(
      nestsPx('', {
        lakes:
          'VALUES("lake")="<b>Alder</b> &amp; km<sup>2</sup>","<5\nnests";\nCODES("lake")="A","B";',
        years:
          'VALUES("year")="2021","20\n22","2023";\nTIMEVAL("year")=\nTLIST(A1\n),"2021","2022","2023";',
      }),
    );
    expect(await nodes('year', 'code')).toEqual(['2021', '2022', '2023'].map((code) => ({ code })));
    expect(await nodes('lake', 'name')).toEqual([{ name: 'Alder & km²' }, { name: '<5 nests' }]);
  });

  test('is found by its period as TIMEVAL writes it', async () => {
    const years = `VALUES("year")="2021 January","2021 February","2021 March";
      TIMEVAL("year")=TLIST(M1),"202101","202102","202103";`;
    const { cube } = await open(nestsPx('', { years }));
    const found = await cube(
      'nodes(select: { dimension: "year", codes: ["202101"] }) { period { iso } }',
    );
    expect(found.nodes).toEqual([{ period: { iso: '2021-01' } }]);
  });

  test('is as VALUES says where TIMEVAL disagrees, with a warning', async () => {
    const years = 'VALUES("year")="2021","2022","2023"; TIMEVAL("year")=TLIST(A1),"2019","2020";';
    const { warnings, facts } = await checkText(nestsPx('', { years }));
    expect(warnings).toEqual([expect.stringContaining('VALUES decide')]);
    expect(facts[0]).toBe('lake/A year/2021 measure/value = 1');
  });
});

test('a table has its id and the time of its update, with or without quotes', async () => {
  const { cube } = await open(nestsPx('TABLEID="nests_01"; LAST-UPDATED=20240131 08:00;'));
  expect(await cube('updatedAt property(predicate: "table_id")')).toEqual({
    updatedAt: '2024-01-31T08:00:00.000Z',
    property: 'nests_01',
  });
});

test('a table that asks for its small figures to be disguised gets a warning', async () => {
  expect((await checkText(nestsPx('CONFIDENTIAL=1;'))).warnings).toEqual([
    expect.stringContaining('CONFIDENTIAL asks that 1 be shown as 0'),
  ]);
});
