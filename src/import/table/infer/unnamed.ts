// Names for the dimensions whose columns have no header.
import { partOfYear } from '../heading-levels.js';
import { assignedIn, TIME, type Reading } from '../reading.js';
import { nonEmptyTexts } from '../row-source.js';
import type { Table } from '../table.js';
import { isWhole, namesTime } from './header-words.js';
import { holdsPeriods, holdsYears, type Profile } from './profile.js';
import type { Roles } from './roles.js';

/** What a title calls the variable whose categories are the measures. */
const CONTENTS =
  /^(information|contents|observations|tiedot|uppgifter|tabellinnehåll|statistikkvariabel)$/i;

export function nameDimensions(table: Table, roles: Roles): void {
  const { reading, given } = roles;
  nameByTitle(table, reading);
  const settled = new Set([...assignedIn(given), ...reading.renamed.map(([name]) => name)]);
  const dimensions = roles.named(reading.dimensions.flat());
  const unnamed = dimensions.filter(({ header, name }) => header === '' && !settled.has(name));
  const taken = new Set([...roles.columns.map(({ name }) => name), ...reading.across]);
  for (const column of unnamed) {
    // One heading may stand over both the codes and their names.
    const [codes] = roles.named(reading.labels.find((pair) => pair[1] === column.name) ?? []);
    const name = codes?.header || nameByContent(column);
    if (!name || (!codes?.header && taken.has(name))) continue;
    taken.add(name);
    reading.renamed.push([column.name, name]);
  }
  const years = unnamed.find(holdsYears);
  const parts = unnamed.find((one) => one.at - 1 === years?.at && partOfYearIn(one));
  if (!years || !parts) return;
  reading.dimensions = reading.dimensions
    .filter(([name]) => name !== parts.name)
    .map((levels) => (levels[0] === years.name ? [years.name, parts.name] : levels));
}

function nameByContent(column: Profile): string | undefined {
  if (holdsYears(column)) return 'Year';
  return holdsPeriods(column) ? TIME : partOfYearIn(column);
}

function partOfYearIn({ texts }: Profile): string | undefined {
  const kinds = new Set(
    texts.filter((text) => text && !isWhole(text)).map((text) => partOfYear(text)),
  );
  return kinds.size === 1 ? [...kinds][0] : undefined;
}

/** Names the one dimension that has no header by a title such as `Residents by district and year`. */
function nameByTitle({ source, columns, header, spot }: Table, reading: Reading): void {
  const dimensions = reading.dimensions.flat();
  const unnamed = columns.filter((one) => one.header === '' && dimensions.includes(one.name));
  if (header.rows.length === 1 || reading.renamed.length > 0 || unnamed.length === 0) return;
  const known = [...reading.across, ...dimensions].map((name) => name.toLowerCase());
  for (const row of source.head.filter(({ line }) => line < (spot.line ?? 0))) {
    const [, list = ''] =
      /(?:\b(?:by|nach|efter|etter|muuttujina|par|por|naar)|:) (.+)/i.exec(
        nonEmptyTexts(row).join(', '),
      ) ?? [];
    const items = list.split(/, | (?:and|und|och|og|ja|et|y|en) /);
    const names = items.filter(
      (item) =>
        /^\p{L}[\p{L} -]{2,30}$/u.test(item) &&
        !namesTime(item) &&
        !CONTENTS.test(item) &&
        !known.includes(item.toLowerCase()),
    );
    const isList =
      !/:/.test(row.cells.join()) || items.some((item) => known.includes(item.toLowerCase()));
    if (names.length !== unnamed.length || !isList) continue;
    reading.renamed = unnamed.map(({ name }, at) => [
      name,
      (names[at] ?? '').replace(/^./, (letter) => letter.toUpperCase()),
    ]);
    return;
  }
}
