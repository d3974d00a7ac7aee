// What docs/calculations.md says, read one cell at a time and without regard to cost.
import BigNumber from 'big.js';
import fc from 'fast-check';
import { CALENDAR, openNodes, type TestCube } from './cubes.js';

const Big = BigNumber();
Big.DP = 100;

/** A measure, a number, or an operator or a function followed by its arguments. */
export type Term = string | number | [string, ...any[]];

export function textOf(term: Term): string {
  if (!Array.isArray(term)) return String(term);
  const [name, x, ...rest] = term;
  if ('+-*/'.includes(name)) return `(${textOf(x)} ${name} ${textOf(rest[0])})`;
  const others = rest.map(name === 'coalesce' ? textOf : (one) => JSON.stringify(one));
  return `${name}(${[textOf(x), ...others].join(', ')})`;
}

/** Formulas over some measures, which name only what is open in a cube. */
export function formulasFor(cube: TestCube, measures: string[]): fc.Arbitrary<Term> {
  const [areas, times] = [cube.area, cube.time].map(openNodes);
  const one = fc.constantFrom;
  const count = fc.integer({ min: 1, max: 3 });
  const earlier = one('previous', 'change', 'growth');
  return fc.letrec<any>((tie) => {
    const x = tie('term');
    const calls = [
      fc.tuple(one('+', '-', '*', '/', 'coalesce'), x, x),
      fc.tuple(one('coalesce'), x, one(0)),
      fc.tuple(earlier, x),
      fc.tuple(earlier, x, count),
      fc.tuple(earlier, x, one(1, 1, 2), one('year')),
      fc.tuple(one('cumulative', 'abs'), x),
      fc.tuple(one('cumulative'), x, one('year')),
      fc.tuple(one('moving_sum', 'moving_mean'), x, count),
      fc.tuple(one('share'), x, one('area', 'time')),
      fc.tuple(one('share'), x, one('area'), one(...areas.map(({ level }) => level))),
      fc.tuple(one('at'), x, one('area'), one(...areas.map(({ key }) => key))),
      fc.tuple(one('at'), x, one('time'), one(...times.map(({ key }) => key))),
    ];
    const leaf = one<any[]>(...measures, ...measures, ...measures, 2, 0.1);
    return { term: fc.oneof({ maxDepth: 3, depthSize: 'large' }, leaf, ...calls) };
  }).term;
}

export interface Place {
  area: string;
  time: string;
}

const ORDINALS = new Map(
  Object.entries(CALENDAR).flatMap(([unit, keys]) =>
    keys.map((key, at) => [key, { unit, at }] as const),
  ),
);

/** The period so many periods or years later, whether or not a cube has it. */
export function later(time: string, by: number, unit?: string): string | undefined {
  const own = ORDINALS.get(time);
  if (!own || !unit) return own && CALENDAR[own.unit][own.at + by];
  const moved = Number(time.slice(0, 4)) + by + time.slice(4);
  return ORDINALS.has(moved) ? moved : undefined;
}

const quotient = (a, b) => (a && b && !b.eq(0) ? new Big(Number(a.div(b))) : null);
const OPERATORS = { '+': 'plus', '-': 'minus', '*': 'times' };

export function naiveReader(cube: TestCube, formulas: Record<string, Term> = {}) {
  const nodes = { area: openNodes(cube.area), time: openNodes(cube.time) };
  const nodeOf = (dimension, key) => nodes[dimension].find((node) => node.key === key);
  const facts = new Map(cube.facts.map((fact) => [fact.slice(0, 3).join(), fact[3]]));

  function rawAt(measure: string, { area, time }: Place): string | null {
    return (nodeOf('time', time) && facts.get([area, time, measure].join())) ?? null;
  }

  function up(place: Place, dimension: string, level?: string): Place | undefined {
    let node = nodeOf(dimension, place[dimension]);
    if (!level) node = nodeOf(dimension, node?.parent);
    else while (node && node.level !== level) node = nodeOf(dimension, node.parent);
    return node && { ...place, [dimension]: node.key };
  }

  /** The sum over the periods that end at a place, back to where `goesOn` says. */
  function sum(x: Term, place: Place, goesOn: (time: string, count: number) => boolean) {
    if (!ORDINALS.has(place.time)) return null;
    let total = new Big(0);
    for (let time = place.time, count = 0; count === 0 || goesOn(time, count); count++) {
      total = read(x, { ...place, time })?.plus(total);
      if (!total) return null;
      time = later(time, -1);
    }
    return total;
  }

  function work(term: Term, place: Place) {
    if (typeof term === 'number') return new Big(term);
    if (typeof term === 'string') {
      if (term in formulas) return read(formulas[term], place);
      const raw = rawAt(term, place);
      return /\d/.test(raw ?? '') ? new Big(raw.replace(',', '.')) : null;
    }
    const [name, x, y, z] = term;
    const then = () => {
      const time = later(place.time, -(y ?? 1), z);
      return time ? read(x, { ...place, time }) : null;
    };
    const change = () => then() && read(x, place)?.minus(then());
    const moving = () => sum(x, place, (_, count) => count < y);
    switch (name) {
      case 'previous':
        return then();
      case 'change':
        return change();
      case 'growth':
        return quotient(change(), then());
      case 'cumulative': {
        const unit = ORDINALS.get(place.time)?.unit;
        const first = nodes.time.find(({ level }) => level === unit)?.key;
        return sum(x, place, (time) =>
          y ? time.startsWith(place.time.slice(0, 4)) : time >= first,
        );
      }
      case 'moving_sum':
        return moving();
      case 'moving_mean':
        return quotient(moving(), new Big(y));
      case 'share':
        return up(place, y, z) && quotient(read(x, place), read(x, up(place, y, z)));
      case 'at':
        return read(x, { ...place, [y]: z });
      case 'coalesce':
        return read(x, place) ?? read(y, place);
      case 'abs':
        return read(x, place)?.abs();
      case '/':
        return quotient(read(x, place), read(y, place));
      default:
        return read(y, place) && read(x, place)?.[OPERATORS[name]](read(y, place));
    }
  }

  const known = new Map<Term, Map<string, BigNumber | null>>();
  function read(term: Term, place: Place): BigNumber | null {
    if (!known.has(term)) known.set(term, new Map());
    const [figures, key] = [known.get(term), `${place.area} ${place.time}`];
    if (!figures.has(key)) figures.set(key, work(term, place) ?? null);
    return figures.get(key);
  }
  return { nodes, nodeOf, rawAt, up, read };
}
