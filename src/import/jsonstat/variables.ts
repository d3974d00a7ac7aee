import type { z } from 'zod';
import { MEASURE } from '../../model/dataset.js';
import { groupBy } from '../../model/maps.js';
import { noteProperties } from '../../model/notes.js';
import { quote } from '../../model/suggest.js';
import { enforce, type FileLimits } from '../limits.js';
import { properties, refuseTooMany, singleMeasure } from '../parsed/cube.js';
import type { Variable } from '../parsed/cube.js';
import { withParents } from '../parsed/hierarchy.js';
import { unreadable, type Report, type Spot } from '../report.js';
import { readCategory, withOwnUnits } from './categories.js';
import { notesOf } from './describe.js';
import { objectAt, textAt, type JsonObject } from './json.js';
import { dimensionShape, layoutShape, parseAs } from './shapes.js';

type Categories = z.infer<typeof dimensionShape>['category'];

/** A dataset's dimensions in the order of its cells, and after them a measure if it has none. */
export function readJsonStatVariables(
  dataset: JsonObject,
  file: string,
  lang: string | null,
  limits: FileLimits,
  report: Report,
): Variable[] {
  const dimensions = objectAt(dataset, 'dimension') ?? dataset;
  const holder = Array.isArray(dimensions.get('id')) && !dataset.has('size') ? dimensions : dataset;
  const { id: ids, size: sizes, role = {} } = parseAs(layoutShape, holder, file);
  const spot = { file, line: holder.line };
  if (ids.length !== sizes.length)
    throw unreadable(spot, `id names ${ids.length} dimensions, and size has ${sizes.length}.`);
  refuseRepeats(ids, spot, 'id');
  refuseTooMany(ids.length, spot);
  enforce(
    limits,
    'maxNodes',
    sizes.reduce((sum, size) => sum + size, 0),
    spot,
    'the dataset',
  );

  const variables = ids.map((id, at): Variable => {
    const dimension = objectAt(dimensions, id);
    if (!dimension) throw unreadable(spot, `id names ${quote(id)}, which is not in dimension.`);
    const variable = readVariable(id, dimension, file, lang, report);
    const { length } = variable.categories;
    if (length === 0)
      throw unreadable(variable, `${quote(id)} has no categories, so there is nothing to import.`);
    if (length !== sizes[at])
      throw unreadable(variable, `${quote(id)} has ${length} categories, but size ${sizes[at]}.`);
    const roles = ['time', 'geo'] as const;
    return { ...variable, role: roles.find((one) => role[one]?.includes(id)) };
  });
  const measure = findMeasure(variables, role.metric ?? []);
  if (!measure) return [...variables.map(withOwnUnits), singleMeasure(spot, [])];
  return variables.map((one) => (one === measure ? { ...one, role: MEASURE } : withOwnUnits(one)));
}

/**
 * Finds the dimension of measures. A file need not declare the role `metric`, so the fallbacks are
 * the id `measure`, which tiku uses, and then a dimension whose categories have units.
 */
function findMeasure(variables: readonly Variable[], metric: string[]): Variable | undefined {
  const hasUnits = ({ categories }: Variable): boolean =>
    categories.some(({ about }) => about.some(({ predicate }) => predicate === 'unit'));
  const declared = variables.filter(({ id }) => metric.includes(id));
  const others = variables.filter(({ role }) => !role);
  return (
    declared.find(hasUnits) ??
    declared[0] ??
    others.find(({ id }) => id === MEASURE) ??
    others.find(hasUnits)
  );
}

function readVariable(
  id: string,
  dimension: JsonObject,
  file: string,
  lang: string | null,
  report: Report,
): Variable {
  const spot = { file, line: dimension.line };
  const path = `dimension.${id}`;
  const { category } = parseAs(dimensionShape, dimension, file, path);
  const ids = orderedIds(category, spot, `${path}.category.index`, report);
  const links = [...(category.child ?? [])].flatMap(([parentId, children]) =>
    (children ?? []).map((child) => ({ parentId, id: child })),
  );
  const categories = ids.map((one) => readCategory(one, dimension, lang));
  const extension = objectAt(dimension, 'extension');
  const notes = notesOf(dimension.get('note'), extension?.get('noteMandatory'));
  return {
    ...spot,
    id,
    sourceId: textAt(extension, 'sourceId'),
    about: [
      ...properties(lang, { name: textAt(dimension, 'label') }),
      ...noteProperties(lang, notes),
    ],
    categories: withParents(categories, links, spot, report),
    defaultId: ids.find((one) => one === textAt(extension, 'eliminationValueCode')),
  };
}

function orderedIds(
  { index, label }: Categories,
  spot: Spot,
  path: string,
  report: Report,
): string[] {
  if (Array.isArray(index)) {
    refuseRepeats(index, spot, path);
    return index;
  }
  if (!index) {
    const ids = [...(label?.keys() ?? [])];
    if (ids.length > 1)
      report.warn('no index', spot, `${path} is missing, so the order of the labels is used.`);
    return ids;
  }
  const sorted = [...index].sort(([, a], [, b]) => a - b);
  const gap = sorted.findIndex(([, position], at) => position !== at);
  if (gap < 0) return sorted.map(([id]) => id);
  throw unreadable(
    spot,
    `${path} should give each position from 0 to ${index.size - 1} once, but ${quote(sorted[gap]?.[0] ?? '')} has ${sorted[gap]?.[1]} where ${gap} is due.`,
  );
}

function refuseRepeats(ids: readonly string[], spot: Spot, path: string): void {
  for (const [id, same] of groupBy(ids, (one) => one)) {
    if (same.length > 1) throw unreadable(spot, `${path} has ${quote(id)} twice.`);
  }
}
