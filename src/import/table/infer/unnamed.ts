// Names for the dimensions whose columns have no header.
import { UNIT } from '../columns.js';
import { numberedPartsOfYear, partOfYear } from '../parts-of-year.js';
import { assignedIn, SECTION, TIME } from '../reading.js';
import { nonEmptyTexts } from '../row-source.js';
import type { Table } from '../table.js';
import { isWhole, namesTime } from './header-words.js';
import { holdsPeriods, holdsYears, type Profile } from './profile.js';
import type { Roles } from './roles.js';
import { holdsUnits } from './values.js';

/** What a title calls the variable whose categories are the measures. */
const CONTENTS =
  /^(information|contents|observations|tiedot|uppgifter|tabellinnehåll|statistikkvariabel)$/i;

export function nameDimensions(table: Table, roles: Roles): void {
  const { reading, given } = roles;
  nameByTitle(table, roles);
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
  const units = roles.named(reading.attributes).find(holdsUnits);
  if (units && !settled.has(units.name)) reading.renamed.push([units.name, UNIT]);
  const sections = dimensions.filter(
    ({ name }) => reading.sections && name === SECTION && !settled.has(name),
  );
  // One heading, such as `Period`, may stand over both the years and their parts.
  const headed = dimensions.filter(({ name }) => !settled.has(name));
  const years = [...unnamed, ...sections, ...headed].find(holdsYears);
  const under =
    years?.name === SECTION
      ? dimensions.slice(0, 1)
      : unnamed.filter(({ at }) => at - 1 === years?.at);
  const parts = under.find(partOfYearIn);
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
  return numberedPartsOfYear(texts) ?? (kinds.size === 1 ? [...kinds][0] : undefined);
}

/** Names the dimensions that have no header by a title such as `Residents by district and year`. */
function nameByTitle({ source, header, spot }: Table, { columns, reading }: Roles): void {
  const dimensions = reading.dimensions.flat();
  const unnamed = columns.filter(
    (one) => one.header === '' && dimensions.includes(one.name) && !nameByContent(one),
  );
  // The first release could read a table this simple, so its keys stay.
  const isSimple = header.rows.length === 1 && !reading.fillDown;
  if (isSimple || reading.renamed.length > 0 || unnamed.length === 0) return;
  const titles = source.head.filter(({ line }) => line < (spot.line ?? 0));
  // A title may list what holds for the whole table too, which then has a line of its own.
  const lines = titles.map(({ cells }) => cells.join(''));
  const known = [...reading.across, ...dimensions].map((name) => name.toLowerCase());
  for (const row of titles) {
    const [, list = ''] =
      /(?:\b(?:by|nach|efter|etter|muuttujina|par|por|naar)|:) (.+)/i.exec(
        nonEmptyTexts(row).join(', '),
      ) ?? [];
    const items = list.split(/, | (?:and|und|och|og|ja|et|y|en) /);
    const all = items.filter(
      (item) =>
        /^\p{L}[\p{L} -]{2,30}$/u.test(item) &&
        !namesTime(item) &&
        !lines.includes(item) &&
        !known.includes(item.toLowerCase()),
    );
    const names = all.length === unnamed.length ? all : all.filter((item) => !CONTENTS.test(item));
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
