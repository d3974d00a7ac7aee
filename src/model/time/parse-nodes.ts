// The period that each node of a dimension would be, if the dimension were time.
import type { Property } from '../dataset.js';
import { required } from '../errors.js';
import { groupBy } from '../maps.js';
import type { PeriodContext } from './label.js';
import { contextOf } from './level-context.js';
import { unitOfRole } from './level-role.js';
import { hintIn, type NameHint } from './name-hint.js';
import { parsePeriod, type ParsedPeriod } from './parse-period.js';
import { yearOf, type Period, type PeriodUnit } from './period.js';

/** A dimension, a level or a node, with no more of it than the rule needs. */
export interface Named {
  readonly key: string;
  readonly about: readonly Property[];
}

export interface TimeCandidate extends Named {
  readonly level: Named;
  readonly parent: TimeCandidate | null;
  readonly children: readonly unknown[];
}

/** The parts of a fiscal year, which tell no dates unless its first month is known. */
const PARTS_OF_YEAR: readonly PeriodUnit[] = ['HALF', 'QUARTER', 'MONTH', 'WEEK'];

export type Parsed = ReadonlyMap<TimeCandidate, ParsedPeriod>;

/** `nodes` has parents before their children. */
export function parseNodes(
  nodes: readonly TimeCandidate[],
  hint: NameHint,
  languages: readonly string[],
): Parsed {
  const levels = groupBy(nodes, (node) => node.level);
  const readers = new Map(
    [...levels].map(([level, own]) => {
      const { unit, isFiscal } = hintIn(namesOf(level), languages);
      const byRole = unitOfRole(valuesOf(level, 'role')[0]);
      const named = byRole ?? unit ?? (levels.size <= 2 ? hint.unit : undefined);
      const context = contextOf(own.flatMap(tellingLabels), named, languages);
      return [level, { context, byRole, isFiscal: isFiscal && byRole === undefined }];
    }),
  );
  const isFiscal = hint.isFiscal || [...readers.values()].some((one) => one.isFiscal);
  const parsed = new Map<TimeCandidate, ParsedPeriod>();
  for (const node of nodes) {
    const { context, byRole } = required(readers.get(node.level));
    const above = nearest(node.parent, parsed);
    const declared = declaredPeriod(node, languages);
    if (byRole === null && !declared) continue;
    const found = declared ?? parseLabels(node, { ...context, above }, hint.kind === 'time');
    if (found && (declared || byRole || !isFiscal || !PARTS_OF_YEAR.includes(found.period.unit)))
      parsed.set(node, found);
  }
  // Where most of a level's numbers fit nowhere, as weeks of a month do, the rest fit by chance.
  for (const own of levels.values()) {
    const numbered = own.filter((node) => labelsOf(node).every((text) => /^\d\d?$/.test(text)));
    if (numbered.filter((node) => parsed.has(node)).length * 2 >= numbered.length) continue;
    for (const node of numbered) if (!declaredPeriod(node, languages)) parsed.delete(node);
  }
  return parsed;
}

/** The period of a node, or of its nearest ancestor that has one. */
export function nearest(node: TimeCandidate | null, parsed: Parsed): Period | null {
  let up = node;
  while (up && !parsed.has(up)) up = up.parent;
  return (up && parsed.get(up)?.period) ?? null;
}

export function valuesOf({ about }: Named, predicate: string): string[] {
  return about.filter((one) => one.predicate === predicate).map(({ value }) => value);
}

export function namesOf(thing: Named): string[] {
  return [thing.key, ...valuesOf(thing, 'name')];
}

/** A node's code and names. The key of a node that has neither is what readers see of it. */
export function labelsOf(node: Named): string[] {
  const labels = [...valuesOf(node, 'code'), ...valuesOf(node, 'name')];
  return labels.length > 0 ? labels : [node.key];
}

/** Beside a name that has a year, a code of digits may be an id: tiku has 135124 for 2015. */
function tellingLabels(node: Named): string[] {
  const names = valuesOf(node, 'name').filter((name) => /\d{4}/.test(name));
  return labelsOf(node).filter(
    (label) => names.length === 0 || names.includes(label) || /\D/.test(label),
  );
}

function declaredPeriod(node: Named, languages: readonly string[]): ParsedPeriod | undefined {
  const [found] = valuesOf(node, 'period').flatMap(
    (text) => parsePeriod(text, { languages }) ?? [],
  );
  return found && { ...found, certainty: 2 };
}

/** From the surest of a node's labels. Of equally sure ones a name wins, since readers go by it. */
function parseLabels(
  node: TimeCandidate,
  context: PeriodContext,
  isCalledTime: boolean,
): ParsedPeriod | null {
  const labels = labelsOf(node);
  const readings = labels.toReversed().flatMap((label) => parsePeriod(label, context) ?? []);
  const [best] = readings.sort((a, b) => b.certainty - a.certainty);
  if (!best) return null;
  // The code 2001 with the name Halden is a town.
  const names = valuesOf(node, 'name');
  const isNamedOtherwise =
    best.certainty < 2 &&
    readings.length < labels.length &&
    names.length > 0 &&
    !names.some((name) => name.includes(String(yearOf(best.period))) || parsePeriod(name, context));
  return isNamedOtherwise && (!isCalledTime || !node.parent) ? null : best;
}
