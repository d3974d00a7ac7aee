// Random cubes with all that makes calculations hard: gaps in the calendar, markers, a ragged tree,
// closed nodes, time in several levels, and any order of periods.
import fc from 'fast-check';

export const PASSWORD = 'mine';

const range = (length, from = 0) => Array.from({ length }, (_, at) => from + at);
const two = (number) => String(number).padStart(2, '0');
const eachYear = (parts) => range(38, 1990).flatMap((y) => parts(y).map((part) => `${y}${part}`));
const LONG_YEARS = [1992, 1998, 2004, 2009, 2015, 2020, 2026];

/** Every period of each unit in order, written out without the code under test. */
export const CALENDAR: Record<string, string[]> = {
  year: eachYear(() => ['']),
  quarter: eachYear(() => range(4, 1).map((n) => `-Q${n}`)),
  month: eachYear(() => range(12, 1).map((n) => `-${two(n)}`)),
  week: eachYear((year) => range(LONG_YEARS.includes(year) ? 53 : 52, 1).map((n) => `-W${two(n)}`)),
  day: eachYear((year) =>
    [31, year % 4 ? 28 : 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31].flatMap((days, month) =>
      range(days, 1).map((day) => `-${two(month + 1)}-${two(day)}`),
    ),
  ),
};

const periods = (level, pattern) =>
  CALENDAR[level].filter((key) => pattern.test(key)).map((key) => ({ key, level }));

/** The periods that a cube may have, the longest first. */
const TIMES = [
  periods('year', /^201[5-9]|^202[0-2]/),
  [
    ...periods('year', /^202[234]/),
    ...periods('quarter', /^2022-Q4|^2023|^2024-Q1/),
    ...periods('month', /^2022-1|^2023|^2024-0[123]/),
  ],
  [...periods('year', /^202[012]/), ...periods('week', /^202[012]-W(0[123]|5[123])/)],
  periods('day', /^202[345]-(01-0[12]|02-2[789]|03-01|12-31)/),
];

/** The keys of the nodes that a period may be filed under, the nearest first. */
function above({ key, level }) {
  const year = key.slice(0, 4);
  const quarter = level === 'month' ? [`${year}-Q${Math.ceil(key.slice(5) / 3)}`] : [];
  return level === 'year' ? [] : [...quarter, year];
}

export interface TestNode {
  key: string;
  level: string;
  parent: string | null;
  password?: string;
}

const often = (value, rarely, weight) =>
  fc.oneof({ arbitrary: fc.constant(value), weight }, { arbitrary: rarely, weight: 1 });
const listOf = (arbitrary, length) =>
  fc.array<any>(arbitrary, { minLength: length, maxLength: length });

const timeNodes = fc.constantFrom(...TIMES).chain((all) =>
  listOf(often('open', fc.constantFrom('gap', 'gap', 'closed'), 9), all.length).map((states) => {
    const kept = all
      .map((one, at) => ({ ...one, state: states[at] }))
      .filter((one) => one.state !== 'gap');
    return kept.map(({ key, level, state }) => ({
      key,
      level,
      parent: above({ key, level }).find((up) => kept.some((one) => one.key === up)) ?? 'ever',
      password: state === 'closed' ? 'theirs' : undefined,
    }));
  }),
);

/** A town may lie right under the root, or be open inside a closed region. */
const areaNodes = fc
  .tuple(
    listOf(often(undefined, fc.constantFrom('theirs', 'theirs', PASSWORD), 2), 7),
    listOf(fc.constantFrom('all', 'r0', 'r0', 'r1', 'r1'), 7),
  )
  .map(([passwords, parents]) =>
    passwords.map((password, at) =>
      at < 2
        ? { key: `r${at}`, level: 'region', parent: 'all', password }
        : { key: `t${at}`, level: 'town', parent: parents[at], password },
    ),
  );

const whole = fc.integer({ min: -20, max: 200 });
const stored = fc.oneof(
  { arbitrary: whole.map(String), weight: 12 },
  { arbitrary: whole.map((n) => (n / 10).toFixed(1)), weight: 6 },
  { arbitrary: whole.map((n) => (n / 1000).toFixed(3).replace('.', ',')), weight: 3 },
  { arbitrary: fc.constantFrom('0', '5', '5', '12345678901234567.89'), weight: 3 },
  { arbitrary: fc.constantFrom('..', null), weight: 2 },
);

export interface TestCube {
  area: TestNode[];
  time: TestNode[];
  isNewestFirst: boolean;
  facts: [area: string, time: string, measure: string, raw: string][];
}

export const cubes: fc.Arbitrary<TestCube> = fc
  .tuple(areaNodes, timeNodes, fc.boolean())
  .chain(([areas, times, isNewestFirst]) => {
    const area = [{ key: 'all', level: 'root', parent: null, password: PASSWORD }, ...areas];
    const time = [{ key: 'ever', level: 'root', parent: null }, ...times];
    const cells = area.flatMap((a) =>
      time.flatMap((t) => ['a', 'b'].map((m) => [a.key, t.key, m])),
    );
    return listOf(stored, cells.length).map((raws): TestCube => {
      const facts: any = cells
        .map((cell, at) => [...cell, raws[at]])
        .filter((fact) => fact[3] !== null);
      return { area, time, isNewestFirst, facts };
    });
  });

/** The cube as a hydra folder. */
export function filesOf({ area, time, isNewestFirst, facts }: TestCube) {
  const measure = [
    { key: 'm', level: 'root', parent: null },
    ...['a', 'b'].map((key) => ({ key, level: 'leaf', parent: 'm' })),
  ];
  const nodes = Object.entries<TestNode[]>({ area, time, measure }).flatMap(([dimension, own]) =>
    own.map((node, at) => ({
      ...node,
      dimension,
      sort: isNewestFirst && dimension === 'time' ? own.length - at : at,
    })),
  );
  const csv = (header, rows) => [header, ...rows.map((row) => row.join(';')), ''].join('\n');
  return {
    'tree.csv': csv(
      'key;parent_key;dim;stage;ref',
      nodes.map(({ key, parent, dimension, level }) => [
        key,
        parent,
        dimension,
        level,
        `urn:n:${key}`,
      ]),
    ),
    'meta.csv': csv(
      'ref;tag;lang;data',
      nodes.flatMap(({ key, sort, password }) =>
        Object.entries({ code: key, sort, password })
          .filter(([, value]) => value !== undefined)
          .map(([tag, value]) => [`urn:n:${key}`, tag, '', value]),
      ),
    ),
    'fact_x.csv': csv('area_key;time_key;measure_key;val', facts),
  };
}

/** The nodes that the holder of `PASSWORD` sees, each under its nearest open ancestor. */
export function openNodes(nodes: TestNode[]): TestNode[] {
  const parentOf = (node) => nodes.find(({ key }) => key === node.parent);
  const isOpen = (node) =>
    !node || (node.password ? node.password === PASSWORD : isOpen(parentOf(node)));
  const holderOf = (node) => (isOpen(parentOf(node)) ? node.parent : holderOf(parentOf(node)));
  return nodes.filter(isOpen).map((node) => ({ ...node, parent: holderOf(node) }));
}
