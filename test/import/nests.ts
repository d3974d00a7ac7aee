// A small table of nests by lake and year, as a PX file and as JSON-stat.

const LAKES = 'VALUES("lake")="Alder","Birch";\nCODES("lake")="A","B";';
const YEARS =
  'VALUES("year")="2021","2022","2023";\nTIMEVAL("year")=TLIST(A1),"2021","2022","2023";';

export const nestsPx = (more = '', { lakes = LAKES, years = YEARS, data = '1 2 3\n4 5 6;' } = {}) =>
  `CHARSET="ANSI";
CODEPAGE="utf-8";
LANGUAGE="en";
DECIMALS=0;
MATRIX="T1";
TITLE="Nests";
CONTENTS="Nests";
UNITS="nests";
STUB="lake";
HEADING="year";
${lakes}
${years}
${more}
DATA=
${data}
`;

export const LAKE = {
  label: 'Lake',
  category: { index: ['A', 'B'], label: { A: 'Alder', B: 'Birch' } },
};
export const YEAR = { label: 'Year', category: { index: ['2021', '2022'] } };

export function nestsJson(more = {}, dimension: any = { lake: LAKE, year: YEAR }) {
  const id = Object.keys(dimension);
  return JSON.stringify({
    version: '2.0',
    class: 'dataset',
    label: 'Nests',
    id,
    size: id.map((one) => dimension[one].category.index.length),
    role: { time: ['year'], metric: id.filter((one) => one === 'what') },
    dimension,
    value: [1, 2, 3, 4],
    ...more,
  });
}
