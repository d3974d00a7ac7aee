import type { Property } from '../../../model/dataset.js';
import { MAX_DECIMALS } from '../../../model/number.js';
import { PERCENT_FORMAT } from '../../../model/percent.js';
import { property, type StarMeasure } from '../../../model/star.js';
import { compileAggregate, measureNamed, subjectOf, termOf } from './aggregate-sql.js';
import type { CubeScope } from './aggregate-sql.js';
import type { AggregateSpec, MeasureSpec } from './expand-cube.js';
import { readWindowFormula } from './windows.js';

/** An aggregate as a measure, with the hidden measures that it is worked out from. */
export function readAggregate(
  spec: AggregateSpec,
  scope: CubeScope,
): StarMeasure & { readonly hidden: readonly StarMeasure[] } {
  const [key, notes] = [spec.name, notesOf(spec, scope)];
  const window = readWindowFormula(spec, scope);
  if (!window) return { key, notes, ...compileAggregate(spec, scope), hidden: [] };
  const { formula, uses, hidden } = window;
  const term = termOf(spec, 'NULL::numeric', []);
  notes.push(property('formula', formula));
  return { key, notes, term, columns: [], pieces: [term.sql], uses, hidden };
}

function notesOf(spec: AggregateSpec, scope: CubeScope): Property[] {
  const { labels, cube } = scope;
  const notesIn = (list: string, thing: AggregateSpec | MeasureSpec): Property[] =>
    labels.notes(thing, ['cubes', cube.head.name, list, thing.name], [list, thing.name]);
  const own = notesIn('aggregates', spec);
  const isCount = spec.function === 'count';
  const measure = spec.function && !isCount ? measureNamed(subjectOf(spec), scope) : undefined;
  const isOwn = ({ predicate, lang }: Property): boolean =>
    own.some((one) => one.predicate === predicate && one.lang === lang);
  const inherited = (measure ? notesIn('measures', measure) : [])
    .filter((one) => !isOwn(one))
    .map((one) =>
      one.predicate === 'name' ? { ...one, value: `${one.value} (${spec.function})` } : one,
    );

  const format = spec.format ?? measure?.format;
  const decimals = decimalsIn(format ?? '')?.toString();
  const formats = Object.entries({ format, decimals }).flatMap(([key, value]) =>
    value ? property(key, value) : [],
  );
  return [...own, ...inherited, ...formats];
}

/** Those of the value in a format of Python's, such as `{:,.2f}`, `%d` or `{:.1%}`. */
function decimalsIn(format: string): number | undefined {
  const percent = PERCENT_FORMAT.exec(format);
  // Without a number, Python shows six.
  const written = percent ? Number(percent[1] ?? 6) + 2 : /\.(\d+)f/i.exec(format)?.[1];
  if (written !== undefined) return Math.min(Number(written), MAX_DECIMALS);
  return /\{[^{}]*:[^{}]*d\}|%\d*[di]/.test(format) ? 0 : undefined;
}
