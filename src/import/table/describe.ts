// The names, units and notes that a table gives its cube.
import { createHash } from 'node:crypto';
import anyAscii from 'any-ascii';
import { MEASURE, type Property } from '../../model/dataset.js';
import { noteProperties, statusProperties } from '../../model/notes.js';
import { properties, type Variable } from '../parsed/cube.js';
import { asciiKey, uniqueNames } from '../parsed/keys.js';
import type { Report } from '../report.js';
import { describeWith, memberProperties, unitOf, withScale } from './attributes.js';
import { kindOfCell } from './cell-text.js';
import type { Column } from './columns.js';
import { namesScale, namesUnit } from './infer/header-words.js';
import type { Members } from './members.js';
import { nonEmptyTexts, type SourceRow } from './row-source.js';
import type { Survey } from './survey.js';
import type { Table } from './table.js';

const OTHER_SCRIPT = /[^\P{L}\p{Script=Latin}\p{Script=Common}]/u;
/** Such as `Table 77-01`, which is a poor name if a title follows. */
const TABLE_NUMBER = /^[\p{L} -]{3,25}[.:]? ?[A-Z]?\d[\w.-]*$/u;
const ABOUT_FILE = /source|updated|extracted|^date|^unit/i;

/** What keys are made from. Other scripts are written in Latin letters, with a hash where two meet. */
function idsOf(names: readonly string[], isPlain: boolean): string[] {
  const spelled = names.map((name) =>
    !isPlain && OTHER_SCRIPT.test(name) ? anyAscii(name) : name,
  );
  const keys = spelled.map((name) => asciiKey(name, ''));
  return spelled.map((text, at) => {
    const [name = '', key = ''] = [names[at], keys[at]];
    if (text === name || (key !== '' && keys.indexOf(key) === keys.lastIndexOf(key))) return text;
    return `${key.slice(0, 40)} ${createHash('sha256').update(name).digest('hex').slice(0, 6)}`;
  });
}

/** A variable for each of `dimensions`, and then one of the value columns if none names measures. */
export function variablesOf(
  table: Table,
  survey: Survey,
  dimensions: readonly Members[],
  lang: string | null,
  report: Report,
): Variable[] {
  const { attributes, plan } = survey;
  const levels = dimensions.flatMap(({ columns }) => columns.levels);
  const ids = idsOf(
    levels.map(({ id }) => id),
    plan.isPlain,
  );
  const variables = dimensions.map((members) =>
    members.toVariable(table.spot, lang, report, {
      idOf: (level) => ids[levels.indexOf(level)] ?? '',
      about: ({ index, name }) =>
        memberProperties(attributes, members, index, lang, table.source.footnotes?.get(name)),
    }),
  );
  if (!variables.some(({ role }) => role === MEASURE)) {
    const unique = uniqueNames('_');
    const measureIds = idsOf(
      plan.values.map(({ level }) => level.id),
      plan.isPlain,
    );
    const categories = plan.values.map(({ level: { id, name, codes } }, at) => ({
      id: unique(asciiKey(measureIds[at] ?? '', 'value')),
      about: [
        ...properties(lang, { name }),
        ...properties(null, { code: id }),
        ...describeColumn(codes, lang),
      ],
    }));
    variables.push({ ...table.spot, id: MEASURE, role: MEASURE, about: [], categories });
  }
  const shared =
    unitOf(attributes, 'cube') ?? (plan.isPlain ? undefined : unitAround(table, dimensions));
  return variables.map((variable) => {
    if (variable.role !== MEASURE) return variable;
    const categories = variable.categories.map(({ about, ...category }, at) => {
      const hasUnit = about.some(({ predicate }) => predicate === 'unit');
      // The unit of the whole table does not hold for a share beside the figures.
      const isShare =
        variable.categories.length > 1 && about.some(({ value }) => /%\)?$/.test(value));
      const unit = hasUnit
        ? undefined
        : (survey.units.of(at) ?? (shared && isShare ? '%' : shared));
      return { ...category, about: [...about, ...properties(null, { unit })] };
    });
    return { ...variable, categories };
  });
}

function describeColumn({ about = [] }: Column, lang: string | null): Property[] {
  const unit = about.find(([key]) => namesUnit(key));
  const lines = about.filter((one) => one !== unit).map((one) => one.filter(Boolean).join(': '));
  const [, prefix = ''] = about.find(([key]) => /^pre.?unit|^unit prefix/i.test(key)) ?? [];
  const [, scale] = about.find(([key]) => namesScale(key)) ?? [];
  const whole = withScale(prefix + (unit?.[1] ?? ''), scale);
  return [...properties(null, { unit: whole }), ...noteProperties(lang, [lines.join('\n')])];
}

/** The unit that a line above the table gives, or a dimension of units that has only one. */
function unitAround(table: Table, dimensions: readonly Members[]): string | undefined {
  const own = dimensions.find(({ name, all }) => namesUnit(name) && all.length === 1);
  const hasScale = dimensions.some(({ name }) => /mult|scal|power/i.test(name));
  const lines = titlesOf(table).map((row) => nonEmptyTexts(row).join(': ').split(/:+ /));
  return hasScale
    ? undefined
    : (own?.all[0]?.name ??
        lines.find(
          ([key = '', unit = '', third]) =>
            namesUnit(key) && !third && !/^(see|various)\b/i.test(unit),
        )?.[1]);
}

function titlesOf({ source, spot }: Table): SourceRow[] {
  // Excel takes a first line such as `sep=;` for the name of the separator.
  return source.head.filter(
    ({ line, cells }) => line < (spot.line ?? 0) && !/^sep=.?$/i.test(cells.join('')),
  );
}

/** The cube is named by its title, or else by `key`. The other text around the table is its note. */
export function describeCube(
  table: Table,
  survey: Survey,
  below: readonly SourceRow[],
  key: string,
  lang: string | null,
): Property[] {
  const textOf = (row: SourceRow): string => nonEmptyTexts(row).join(' ').replace(/^#+ */, '');
  const above = titlesOf(table);
  const titles = above.filter(
    (row) =>
      /\p{L}/u.test(textOf(row)) &&
      !(nonEmptyTexts(row).length > 1 && ABOUT_FILE.test(row.cells.find(Boolean) ?? '')),
  );
  const title = survey.plan.isPlain
    ? above[0]
    : (titles.find((row) => !TABLE_NUMBER.test(textOf(row))) ?? titles[0]);
  const lines = [...(table.source.cover ?? []), ...above.filter((row) => row !== title), ...below]
    .map(textOf)
    .filter((text) => /[\p{L}\p{N}]/u.test(text));
  const legend = below.flatMap((row): [string, string][] => {
    const [, mark = '', meaning = ''] =
      /^[[(]?([^\s\])=]{1,3})[\])]?(?: ?[=:–] | )(\p{L}.*)$/u.exec(textOf(row)) ?? [];
    const isMark =
      ['marker', 'letter'].includes(kindOfCell(mark)) ||
      (nonEmptyTexts(row).length === 2 && /^[a-z]+$/.test(mark));
    return isMark &&
      (survey.markers.has(mark) || nonEmptyTexts(row).length === 2 || survey.hasFlags)
      ? [[mark, meaning]]
      : [];
  });
  const { about, notes } = describeWith(survey.attributes, 'cube');
  const fromKey = key
    .replace(/^fact_/, '')
    .replace(/_+|(?<=\p{L})-(?=\p{L})/gu, ' ')
    .replace(/^./, (letter) => letter.toUpperCase());
  return [
    ...(title ? properties(lang, { name: textOf(title) }) : properties(null, { name: fromKey })),
    ...about,
    ...noteProperties(lang, [lines.join('\n'), ...notes]),
    ...statusProperties(lang, new Map([...legend, ...survey.meanings])),
  ];
}
