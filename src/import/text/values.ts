import { digitsOf } from '../../model/number.js';
import { quote } from '../../model/suggest.js';
import { unreadable, type Report, type Spot } from '../report.js';
import { ambiguousMark, gatherEvidence, inferDecimalMark, ungroup } from './numbers.js';
import type { NumberConvention, DecimalMark, Evidence } from './numbers.js';

/** Rewrites a batch of values in place, without their digit grouping. */
export type Tidy = (batch: readonly { value: string | null; line: number }[]) => Promise<void>;

const SIMPLE = /^-?\d+(?:\.\d\d?)?$/;

/**
 * Gives a `Tidy` for each pass over a file. `values` reads the whole file again, so it is called
 * only when an ambiguous value such as `1,234` turns up, which is rare.
 */
export function valueTidier(
  file: string,
  given: DecimalMark | undefined,
  convention: NumberConvention,
  values: () => AsyncIterable<readonly string[]> | Iterable<readonly string[]>,
): (report: Report) => Tidy {
  let evidence: Promise<Evidence> | undefined;
  return (report) => {
    const decimals = { '.': given, ',': given };
    return async (batch) => {
      for (const fact of batch) {
        if (fact.value === null || SIMPLE.test(fact.value)) continue;
        // Typeset tables have a dash for the minus sign.
        const [value, line] = [fact.value.replace(/^–(?=\d)/, '-'), fact.line];
        const mark = ambiguousMark(value);
        if (mark && !decimals[mark]) {
          const verdict = inferDecimalMark(
            mark,
            await (evidence ??= gatherEvidence(values())),
            convention,
          );
          decimals[mark] = decimalMarkOrThrow(verdict, value, { file, line }, report);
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

function decimalMarkOrThrow(
  verdict: ReturnType<typeof inferDecimalMark>,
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
  const [how, other] = value.includes('.')
    ? ['with a decimal point', large]
    : [`as ${large}`, small];
  const message = `${quote(value)} is read ${how}. If it means ${other}, give --decimal comma.`;
  report.warn('decimal mark', spot, message);
  return '.';
}
