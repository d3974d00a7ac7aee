// The answer of `/aggregate`.
import type { Cut } from '../../model/condition.js';
import { required } from '../../model/errors.js';
import { allTogether } from '../../model/restart.js';
import { NOT_ADDITIVE } from '../../model/star.js';
import { listGroups } from '../../query/groups/list-groups.js';
import type { Grouping } from '../../query/groups/read-groups.js';
import { valueIn, type GroupColumn, type GroupRow } from '../../query/groups/rows.js';
import { counterpartIn, nameInFirst } from './across.js';
import { findAggregates, sourceOf, type NamedAggregate } from './aggregates.js';
import { attributesDownTo, type ServedCube } from './cube.js';
import type { WrittenCut } from './cut-string.js';
import { echoOf, resolveCut, type ResolvedCut } from './cuts.js';
import { checkCardinality, resolveDrilldowns, type Drilldown } from './drilldown.js';
import { unknownName } from './errors.js';
import type { Query } from './parameters.js';
import { pageWithin, recordsOf, type Column, type Records } from './records.js';

const SPLIT = { ref: '__within_split__', label: 'Matches Filters' };

type Shown = Column & { readonly column: GroupColumn };

/** `limit` is the most cells that it may have. Where there is none, they go to a file, without a summary. */
export async function aggregate(
  cubes: readonly ServedCube[],
  query: Query,
  limit: number,
): Promise<{ readonly cells: Records } & Record<string, unknown>> {
  const lead = required(cubes[0]);
  const resolve = (cut: WrittenCut): ResolvedCut =>
    resolveCut(lead, { ...cut, dimension: nameInFirst(cubes, cut.dimension) });
  const [cuts, split] = [query.cuts.map(resolve), query.split.map(resolve)];
  const drilled = query.drilldown.map((text) =>
    text.replace(/^[^@:]+/, (name) => nameInFirst(cubes, name)),
  );
  const drilldowns = resolveDrilldowns(lead, drilled, cuts);
  if (!query.page) for (const one of drilldowns) checkCardinality(one, cuts);
  const aggregates = findAggregates(cubes, query.aggregates);
  const read = cubes.filter((cube) => cube === lead || aggregates.some((one) => one.cube === cube));
  const groupings = read.map((cube): Grouping => {
    const inCube = ({ served, depth, condition }: ResolvedCut): Cut => {
      return { hierarchy: counterpartIn(cube, lead, served, depth).hierarchy, condition };
    };
    const own = aggregates.filter((one) => one.cube === cube);
    return {
      view: cube.view,
      levels: drilldowns.map((one) => {
        return { hierarchy: counterpartIn(cube, lead, one, one.depth).hierarchy, depth: one.depth };
      }),
      cuts: cuts.map(inCube),
      split: split.map(inCube),
      measures: [...new Set(own.map((one) => required(cube.measures.get(one.aggregate.ref))))],
    };
  });

  const figureOf = ({ ref, cube, aggregate: { ref: name, label } }: NamedAggregate): Shown => {
    const at = read.indexOf(cube);
    const measure = required(groupings[at]).measures.indexOf(required(cube.measures.get(name)));
    const prefix = cubes.length > 1 ? `${cube.model.label}: ` : '';
    return { ref, label: prefix + (label ?? name), column: { cube: at, measure } };
  };
  const figures = aggregates.map(figureOf);
  const attributes = attributesOf(lead, drilldowns);
  const hasCells = drilldowns.length + split.length > 0;
  const order = (hasCells ? query.order : [])
    .filter(({ ref }) => ref !== SPLIT.ref)
    .map(({ ref, descending }) => {
      const named = aggregates.find((one) => one.ref === ref);
      const shown = named
        ? figureOf(sourceOf(named, aggregates) ?? named)
        : attributes.find((one) => one.ref === ref);
      if (shown) return { column: shown.column, descending };
      const known = [...attributes, ...figures].map((one) => one.ref);
      throw unknownName('The cells cannot be ordered by', ref, known);
    });

  const { includesSummary = true, includesCellCount = true } = lead.slicer;
  const wholes = groupings.map((one) => ({ ...one, levels: [], split: [] }));
  const [listed, summary] = await allTogether([
    hasCells ? listGroups(groupings, { order, ...pageWithin(query.page, limit) }) : NO_GROUPS,
    limit < Infinity && (includesSummary || !hasCells)
      ? listGroups(wholes, { order: [], first: 1, offset: 0 })
      : NO_GROUPS,
  ]);
  const [{ rows, total }, [whole]] = [required(listed), required(summary).rows];
  const valuesOf = (row: GroupRow, shown: readonly Shown[]): unknown[] =>
    shown.map(({ column }) => valueIn(groupings, row, column));
  const sides = split.length > 0 ? [SPLIT] : [];
  const barred = figures.filter(({ column }) =>
    [...rows, whole].some(
      (row) =>
        'measure' in column && row?.groups[column.cube]?.values[column.measure] === NOT_ADDITIVE,
    ),
  );
  return {
    summary: whole ? recordsOf(figures, [whole], 1, (row) => valuesOf(row, figures)).at(0) : {},
    remainder: {},
    cells: recordsOf([...attributes, ...sides, ...figures], rows, limit, (row) => [
      ...valuesOf(row, attributes),
      ...sides.map(() => row.inside),
      ...valuesOf(row, figures),
    ]),
    total_cell_count: hasCells && includesCellCount ? total : undefined,
    aggregates: figures.map(({ ref }) => ref),
    cell: cuts.map(echoOf),
    levels: hasCells ? levelsOf(drilldowns, sides) : undefined,
    attributes: attributes.map(({ ref }) => ref),
    has_split: split.length > 0,
    nonadditive: barred.length > 0 ? barred.map(({ ref }) => ref) : undefined,
  };
}

const NO_GROUPS = Promise.resolve<{ total: number; rows: GroupRow[] }>({ total: 0, rows: [] });

/** An attribute that two hierarchies share comes once. */
function attributesOf(cube: ServedCube, drilldowns: readonly Drilldown[]): Shown[] {
  const all = drilldowns.flatMap((one, level) =>
    attributesDownTo(cube, one, one.depth).map(({ ref, label, depth, predicate, type }) => {
      return { ref, label, column: { level, depth, predicate, type } };
    }),
  );
  return all.filter(({ ref }, at) => all.findIndex((one) => one.ref === ref) === at);
}

function levelsOf(drilldowns: readonly Drilldown[], sides: readonly Column[]): object {
  const levels = drilldowns.map(({ dimension, hierarchy, levels: all, depth }) => {
    const suffix = hierarchy.key === dimension.default_hierarchy_name ? '' : `@${hierarchy.key}`;
    return [dimension.name + suffix, all.slice(0, depth).map(({ name }) => name)] as const;
  });
  return Object.fromEntries<readonly string[]>([
    ...levels,
    ...sides.map(({ ref }) => [ref, [ref]] as const),
  ]);
}
