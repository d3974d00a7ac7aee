import { fold } from '../../model/language.js';
import { didYouMean, quote } from '../../model/suggest.js';
import { unreadable, type Spot } from '../report.js';
import type { Column } from './columns.js';

/**
 * The columns that an option names, whatever their letter case. Commas separate the names, but a
 * name may have commas too, so the longest one that fits is taken. `first..last` is a range.
 */
export function columnsNamed(
  list: string,
  option: string,
  columns: readonly Column[],
  spot: Spot,
): Column[] {
  const named = (text: string): Column | undefined =>
    columns.find(({ name }) => name === text.trim()) ??
    columns.find(({ name }) => fold(name) === fold(text.trim())) ??
    byPart(fold(text.trim()));
  function byPart(text: string): Column | undefined {
    const [only, second] = columns.filter(({ parts, code = '' }) =>
      [...parts, code].some((part) => part !== '' && fold(part) === text),
    );
    return second ? undefined : only;
  }
  function range(text: string): Column[] | undefined {
    const single = named(text);
    if (single) return [single];
    const [first, last, third] = text.split('..').map(named);
    if (!first || !last || third) return undefined;
    return columns.filter(({ at }) => at >= 0 && (at - first.at) * (at - last.at) <= 0);
  }
  const found: Column[] = [];
  const most = 2 * Math.max(...columns.map(({ name }) => name.split(',').length));
  const pieces = list.split(',');
  while (pieces.length > 0) {
    const fits = pieces.slice(0, most).map((_, last) => range(pieces.slice(0, last + 1).join(',')));
    const longest = fits.findLast(Boolean);
    if (!longest) {
      const given = pieces[0]?.split('..').find((end) => !named(end)) ?? pieces[0] ?? '';
      const problem = `${option} names ${quote(given.trim())}, which is not in the header.`;
      throw unreadable(
        spot,
        problem +
          didYouMean(
            given,
            columns.map(({ name }) => name),
          ),
      );
    }
    found.push(...longest);
    pieces.splice(0, fits.lastIndexOf(longest) + 1);
  }
  return found;
}
