// Asks the calendar's one rule about a dimension that is yet to be stored.
import type { Property } from '../model/dataset.js';
import { required } from '../model/errors.js';
import { getOrCreate, groupBy } from '../model/maps.js';
import { quote } from '../model/suggest.js';
import { comparePeriods, type Period } from '../model/time/period.js';
import { labelsOf, type TimeCandidate } from '../model/time/parse-nodes.js';
import { readTime, type TimeReading } from '../model/time/read-time.js';
import { normalize } from '../rdf/vocabulary.js';
import type { Draft } from './draft.js';
import { properties, type Category, type Variable } from './parsed/cube.js';
import { depthsOf } from './parsed/hierarchy.js';
import type { Report } from './report.js';

type Named = Pick<TimeCandidate, 'key' | 'about'>;

/** `levelOf` gives the same thing for all the categories of a level. */
function readCategories<Item extends Category>(
  dimension: Named,
  categories: readonly Item[],
  levelOf: (category: Item) => Named,
  root: TimeCandidate | null,
): Pick<TimeReading, 'ambiguous'> & { periods: Map<Item, Period> } {
  const under = groupBy(categories, ({ parentId }) => parentId);
  const nodes = new Map<Item, TimeCandidate>();
  const add = (parentId: string | undefined, parent: TimeCandidate | null): void => {
    for (const one of under.get(parentId) ?? []) {
      const children = under.get(one.id) ?? [];
      nodes.set(one, { key: one.id, about: one.about, level: levelOf(one), parent, children });
    }
  };
  add(undefined, root);
  for (const [{ id }, node] of nodes) add(id, node);
  const languages = new Set(
    categories.flatMap(({ about }) => about.flatMap(({ lang }) => lang ?? [])),
  );
  const { periods, ambiguous } = readTime(
    dimension,
    [...(root ? [root] : []), ...nodes.values()],
    [...languages],
  );
  const dated = (periods.size > 0 ? [...nodes] : []).flatMap(([category, node]) => {
    const period = periods.get(node);
    return period ? [[category, period] as const] : [];
  });
  return { periods: new Map(dated), ambiguous };
}

/** Empty unless the variable is time. */
export function categoryPeriods(variable: Variable): Map<Category, Period> {
  const { id, role, categories, levels = [] } = variable;
  const dimension = { key: id, about: [...variable.about, ...properties(null, { role })] };
  const depths = depthsOf(categories);
  const byDepth = new Map<number, Named>();
  const levelOf = (category: Category): Named => {
    const depth = depths.get(category.id) ?? 0;
    return getOrCreate(byDepth, depth, () => ({
      key: levels[depth]?.id ?? '',
      about: levels[depth]?.about ?? [],
    }));
  };
  const nameless = { key: '', about: [] };
  const root = { ...nameless, level: nameless, parent: null, children: categories };
  return readCategories(dimension, categories, levelOf, root).periods;
}

/**
 * A variable's categories, with periods that came in no order sorted from the oldest. Years among
 * or after their months are an order too, so each unit is looked at by itself.
 */
export function inCalendarOrder(variable: Variable): readonly Category[] {
  const periods = categoryPeriods(variable);
  const periodOf = (category: Category): Period => required(periods.get(category));
  const compare = (a: Category, b: Category): number => comparePeriods(periodOf(a), periodOf(b));
  const dated = variable.categories.filter((category) => periods.has(category));
  const siblings = [...groupBy(dated, ({ parentId }) => parentId).values()];
  const series = siblings.flatMap((own) => [...groupBy(own, (one) => periodOf(one).unit).values()]);
  const runs = (direction: number): boolean =>
    series.every((own) =>
      own.slice(1).every((one, at) => direction * compare(required(own[at]), one) <= 0),
    );
  if (runs(1) || runs(-1)) return variable.categories;
  // What is no period, such as a total, keeps its place among its siblings.
  const sorted = new Map(siblings.map((own) => [own[0]?.parentId, own.toSorted(compare).values()]));
  return variable.categories.map((one) =>
    periods.has(one) ? required(sorted.get(one.parentId)?.next().value) : one,
  );
}

/** Reads the periods of a draft's dimensions, by their keys. `byRef` has normalized triples. */
export function timeReader(
  tree: Draft['tree'],
  byRef: ReadonlyMap<string, Property[]>,
): (key: string) => ReturnType<typeof readCategories> {
  const describe = (what: string): Property[] =>
    [...byRef.values()]
      .filter((about) => about.some(({ predicate, value }) => predicate === 'is' && value === what))
      .flat();
  return (key) => {
    const rows = tree.filter(({ dimension }) => dimension === key);
    const categories = rows.map((row) => ({
      ...row,
      id: row.key,
      parentId: row.parentKey ?? undefined,
      about: byRef.get(row.ref) ?? [],
    }));
    const levels = new Map<string, Named>();
    const levelOf = ({ level }: { level: string }): Named =>
      getOrCreate(levels, level, () => ({ key: level, about: describe(`${key}/${level}`) }));
    return readCategories({ key, about: describe(key) }, categories, levelOf, null);
  };
}

/** Warns of a dimension of dates that will have no periods. */
export function checkDates({ tree, triples }: Draft, report: Report): void {
  const dated = new Set(
    triples.flatMap(({ ref, value }) => (/^\s*\d\d?[-/] ?\d\d?[-/]/.test(value) ? ref : [])),
  );
  const suspects = new Set(tree.flatMap(({ ref, dimension }) => (dated.has(ref) ? dimension : [])));
  if (suspects.size === 0) return;
  const byRef = groupBy(triples.map(normalize), ({ ref }) => ref);
  const read = timeReader(tree, byRef);
  for (const key of suspects) {
    const { ambiguous } = read(key);
    if (!ambiguous) continue;
    report.warn(
      'ambiguous date',
      { file: required(tree.find(({ dimension }) => dimension === key)).file },
      `${quote(key)} gets no periods: ${quote(labelsOf(ambiguous).at(-1) ?? '')} could have its day or its month first, and the other dates do not settle which. Write the dates with the year first, as in 2024-12-31.`,
    );
  }
}
