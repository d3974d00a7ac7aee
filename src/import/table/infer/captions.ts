import { fold } from '../../../model/language.js';
import { timeWord } from '../../../model/time/words.js';
import { namesCodes, namesLabels, stemOf } from './header-words.js';
import { holdsPeriods } from './profile.js';
import type { Level, Roles } from './roles.js';

/**
 * Leaves out each constant column that only says what the next one is, and names that one by it.
 * `Dim1 type`, which is `Sex` on every row, does so for `Dim1`.
 */
export function takeCaptions(roles: Roles, labels: readonly Level[]): void {
  const { renamed } = roles.reading;
  const ordered = labels.toSorted((a, b) => a.at - b.at);
  ordered.forEach((level, at) => {
    const [next, text = ''] = [ordered[at + 1], level.texts[0]];
    if (!next || level.size > 1 || text === '') return;
    const stem = stemOf(level.header).replace(/(type|merkmal)$/, '');
    const isName = namesLabels(level.header) && !(next.size === 1 && namesCodes(next.header));
    const isMarked = isName || stem !== stemOf(level.header);
    const isOfNext = isMarked && stem !== '' && stemOf(next.header).startsWith(stem);
    const isUnitOfTime = text.length > 2 && typeof timeWord(fold(text), []) === 'string';
    if (!isOfNext && !(isUnitOfTime && holdsPeriods(next))) return;
    roles.assign('ignored', [level]);
    if (!holdsPeriods(next) && !renamed.some(([name]) => name === next.name))
      renamed.push([next.name, text]);
  });
}
