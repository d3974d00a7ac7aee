// The steps of inference. Each gives roles to some of the columns that the earlier ones left.
import { required } from '../../../model/errors.js';
import { isStructure, pxStat, sdmx, worldBank } from '../layouts.js';
import { applyLayout } from '../plain.js';
import { assignedIn } from '../reading.js';
import { namesAcross, seriesAcross } from './across.js';
import { namesValue } from './header-words.js';
import { assignLabels, type Labels } from './labels.js';
import { pairColumns } from './pairs.js';
import { holdsYears, isEmpty } from './profile.js';
import { namesOf, type Roles } from './roles.js';
import { findFigures, findFlagColumns } from './values.js';

/** What was seen on the way to a reading. */
export interface Inference extends Labels {
  /** Whether the values are a series of periods, months or ages. */
  readonly isSeries: boolean;
}

interface Known {
  /** Whether the options have named the values, so that no other column becomes one. */
  readonly hasAllValues: boolean;
  /** Whether the file's format says that all its labels are dimensions, as Eurostat's TSV does. */
  readonly hasOnlyDimensions: boolean;
}

/** Gives a role to each column that has none. */
export function inferRoles(roles: Roles, { hasAllValues, hasOnlyDimensions }: Known): Inference {
  const { reading, given, columns } = roles;
  const standard = applyStandard(roles);
  const hasValues = hasAllValues || (standard !== undefined && reading.values.length > 0);
  const open = new Set(roles.free());
  roles.assign(
    'statuses',
    findFlagColumns(columns).filter((column) => open.has(column)),
  );
  roles.assign(
    'ignored',
    roles.free().filter((column) => column.header === '' && isEmpty(column)),
  );

  const isSeries = !hasValues && takeSeries(roles);
  if (reading.across.length > 0 && reading.values.length > 0)
    applyLayout(reading, worldBank(roles.free()), roles.free());
  pairColumns(roles, hasValues || isSeries ? undefined : findFigures(roles.free()).at(-1));
  const labels = assignLabels(roles, {
    figures: standard && hasValues ? [] : findFigures(roles.free()),
    declared: new Set(standard ?? (hasOnlyDimensions ? namesOf(columns) : [])),
    spareFigures: hasAllValues ? 'dimensions' : isSeries ? 'attributes' : 'values',
  });

  const values = roles.named(reading.values);
  const isOpen = !hasValues && reading.across.length === 0 && given.values.length === 0;
  if (isOpen && !values.some(({ header }) => namesValue(header)))
    reading.across = namesAcross(
      values,
      columns.filter((one) => !values.includes(one)),
      false,
    );
  if (reading.across.length > 0 && !hasAllValues)
    reading.values = namesOf(values.sort((a, b) => a.at - b.at));
  joinYearsAndParts(roles, labels);
  return { ...labels, isSeries };
}

/** The header of SDMX-CSV or PxStat says what its columns are. Gives those that are not attributes. */
function applyStandard(roles: Roles): string[] | undefined {
  const { reading, columns } = roles;
  const standard = reading.across.length > 0 ? undefined : (sdmx(columns) ?? pxStat(columns));
  applyLayout(reading, { ...standard, ignored: standard && columns.filter(isStructure) }, columns);
  const open = new Set([...namesOf(roles.free()), ...reading.statuses]);
  for (const { codes, names } of standard?.otherPairs ?? [])
    if (open.has(codes.name) && open.has(names.name)) reading.labels.push([codes.name, names.name]);
  return standard && namesOf(columns.filter((column) => !standard.ignored?.includes(column)));
}

function takeSeries(roles: Roles): boolean {
  const { reading, given, columns } = roles;
  const areMeasures = given.values.length > 0 && given.across.length === 0;
  if (areMeasures || required(columns[0]).parts.length > 1) return false;
  const earlier = roles.named(given.values);
  const series = seriesAcross([...earlier, ...roles.free()], findFigures(roles.free()));
  if (series.length === 0) return false;
  reading.values = [...new Set(namesOf([...earlier, ...series]))];
  if (reading.across.length === 0) reading.across = namesAcross(series, roles.free(), true);
  return true;
}

/** Years down and months or quarters across are one dimension of time. */
function joinYearsAndParts({ reading, given }: Roles, { levels }: Labels): void {
  const [years, other] = levels.filter(holdsYears);
  const part = reading.across.find((name) => name === 'Month' || name === 'Quarter');
  if (!years || other || !part || given.across.length > 0 || assignedIn(given).has(years.name))
    return;
  reading.dimensions.find(([name]) => name === years.name)?.push(part);
}
