import { digitsOf } from '../../model/number.js';
import { quote } from '../../model/suggest.js';
import { unreadable, type Report, type Spot } from '../report.js';
import { ambiguousMark, gatherEvidence, settle, ungroup } from './numbers.js';
import type { Convention, DecimalMark, Evidence } from './numbers.js';

/** Rewrites a batch of values in place, without their digit grouping. */
export type Tidy = (batch: readonly { value: string | null; line: number }[]) => Promise<void>;

const SIMPLE = /^-?\d+(?:\.\d\d?)?$/;

/**
 * Gives a `Tidy` for each reading of a file. Few files have a value such as 1,234, so `values`,
 * which reads all of the file's values once more, is called only to settle one.
 */
export function valueTidier(
  file: string,
  given: DecimalMark | undefined,
  convention: Convention,
  values: () => AsyncIterable<readonly string[]> | Iterable<readonly string[]>,
): (report: Report) => Tidy {
  let evidence: Promise<Evidence> | undefined;
  return (report) => {
    const decimals = { '.': given, ',': given };
    return async (batch) => {
      for (const fact of batch) {
        const { value, line } = fact;
        if (value === null || SIMPLE.test(value)) continue;
        const mark = ambiguousMark(value);
        if (mark && !decimals[mark]) {
          const verdict = settle(mark, await (evidence ??= gatherEvidence(values())), convention);
          decimals[mark] = accept(verdict, value, { file, line }, report);
        }
        fact.value = ungroup(value, mark && decimals[mark]);
        if (digitsOf(fact.value) === null && /\p{Nd}/u.test(value)) {
          report.warn(
            'not a number',
            { file, line },
            () => `${quote(value)} is not a number, and is kept as a marker.`,
          );
        }
      }
    };
  };
}

function accept(
  verdict: ReturnType<typeof settle>,
  value: string,
  spot: Spot,
  report: Report,
): DecimalMark {
  if (verdict === '.' || verdict === ',') return verdict;
  const [small, large] = [value.replace(/[.,]/, '.'), value.replace(/[.,]/, '')];
  if (verdict === 'unknown') {
    throw unreadable(
      spot,
      `${quote(value)} may mean ${small} or ${large}, and the other values do not tell which. ` +
        'Name the decimal mark with --decimal point or --decimal comma.',
    );
  }
  report.warn(
    'decimal mark',
    spot,
    `${quote(value)} is read with a decimal point. If it means ${large}, give --decimal comma.`,
  );
  return '.';
}
