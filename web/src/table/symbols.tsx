import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { usePage } from '../shell/page.js';
import type { Table } from './table.js';

/** A flag beside a figure, or a marker in its place. */
interface Sign {
  readonly status: string;
  readonly isMarker: boolean;
  readonly meaning: string | null;
}

/** A source may have any text in a figure's place, and a few examples then do. */
const MAX_UNEXPLAINED = 8;

interface Props {
  readonly table: Table;
  /** False where an empty figure is told in words already. */
  readonly explainsEmpty?: boolean;
  readonly isCalculated?: boolean | undefined;
}

/** Explains the signs that a table uses, and no others. */
export function Symbols({ table, explainsEmpty = true, isCalculated }: Props): JSX.Element | null {
  const { words } = usePage();
  const used = useMemo(() => signsIn(table), [table]);
  const { signs, hasLimits, hasSampleSizes } = used;
  const hasEmpty = explainsEmpty && used.hasEmpty;
  const meaningOf = ({ status, isMarker, meaning }: Sign): string | null =>
    meaning ?? (isMarker && status === '..' ? words.withheld : null);
  const unexplained = signs.filter((sign) => meaningOf(sign) === null);
  // A word in a figure's place speaks for itself.
  const markers = unexplained.filter((sign) => sign.isMarker && !/\p{L}{3}/u.test(sign.status));
  const flags = unexplained.filter(({ isMarker }) => !isMarker);
  const entries = [
    ...signs.map((sign) => [[sign], meaningOf(sign)] as const),
    [markers.slice(0, MAX_UNEXPLAINED), words.signs] as const,
    [flags.slice(0, MAX_UNEXPLAINED), words.flagged] as const,
  ].filter(([shown, meaning]) => shown.length > 0 && meaning !== null);
  if (entries.length === 0 && !hasEmpty && !hasLimits && !hasSampleSizes) return null;
  return (
    <ul class="symbols muted" aria-label={words.symbols}>
      {hasEmpty && (
        <li>
          <span class="empty" /> {isCalculated ? words.noResult : words.empty}
        </li>
      )}
      {entries.map(([shown, meaning], index) => (
        <li key={index}>
          {shown.map(({ status, isMarker }) => [
            isMarker ? <mark>{status}</mark> : <b>{status}</b>,
            ' ',
          ])}
          {meaning}
        </li>
      ))}
      {hasLimits && <li>( – ) {words.limits}</li>}
      {hasSampleSizes && (
        <li>
          <b>n</b> {words.sampleSize}
        </li>
      )}
    </ul>
  );
}

interface Used {
  readonly signs: readonly Sign[];
  readonly hasEmpty: boolean;
  readonly hasLimits: boolean;
  readonly hasSampleSizes: boolean;
}

function signsIn({ figures }: Table): Used {
  const signs = new Map<string, Sign>();
  let [hasEmpty, hasLimits, hasSampleSizes] = [false, false, false];
  for (const row of figures) {
    for (const { value, formatted, status, statusName, lower, upper, sampleSize } of row) {
      hasEmpty ||= formatted === null;
      hasLimits ||= Boolean(lower?.formatted ?? upper?.formatted);
      hasSampleSizes ||= Boolean(sampleSize?.formatted);
      if (status === null || signs.has(status)) continue;
      signs.set(status, { status, isMarker: value === null, meaning: statusName ?? null });
    }
  }
  const sorted = [...signs.values()].sort(
    (a, b) => Number(b.isMarker) - Number(a.isMarker) || (a.status < b.status ? -1 : 1),
  );
  return { signs: sorted, hasEmpty, hasLimits, hasSampleSizes };
}
