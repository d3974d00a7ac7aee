import { isDeepStrictEqual } from 'node:util';
import type { Draft, ReadOptions } from '../draft.js';
import { toDraft } from '../parsed/to-draft.js';
import { unreadable, type Report } from '../report.js';
import { chooseReading, givenReading, type Choice } from './choose.js';
import { describeCube, variablesOf } from './describe.js';
import { readAsEarlier, type EarlierRun } from './earlier.js';
import { asEurostat } from './eurostat.js';
import { tableFacts } from './facts.js';
import { firstPass } from './first-pass.js';
import { withoutFootnoteNumbers } from './footnotes.js';
import { optionsFor } from './options.js';
import type { RowSource } from './row-source.js';
import { checkDimension, checkSums, checkValues } from './table-checks.js';
import { findTable } from './table.js';
import { checkUnreadDates } from './unread-dates.js';

/** How often a reading is inferred again from rows that contradict it. */
const MAX_RETRIES = 2;

/**
 * Reads a plain table: once for a sample if its shape is to be inferred, once for its categories,
 * and again whenever its facts are asked for.
 */
export async function readTable(
  given: RowSource,
  options: ReadOptions,
  report: Report,
  earlier?: EarlierRun,
): Promise<Draft> {
  const isPlain = earlier ? (earlier.reading?.plain ?? true) : options.plain;
  const source = asEurostat(given) ?? (isPlain ? given : await withoutFootnoteNumbers(given));
  const kept = earlier && (await readAsEarlier(source, options, earlier));
  const table = kept?.table ?? (await findTable(source, options));
  report.absorb(table.report);
  const choose = (wanted?: Set<number>): Promise<Choice> =>
    chooseReading(table, options, givenReading(table, options), wanted);
  let choice = kept?.choice ?? (await choose());
  let pass = await firstPass(table, choice.reading, options);
  const wanted = new Set<number>();
  for (let retries = 0; choice.isInferred && retries < MAX_RETRIES; retries++) {
    const renamed = [...pass.survey.renamed].flatMap(([member, line]) => [member.line, line]);
    const lines = [...pass.repeats.conflicting, ...renamed];
    if (lines.length === 0) break;
    for (const line of lines) wanted.add(line);
    const next = await choose(wanted);
    if (isDeepStrictEqual(next.reading, choice.reading)) break;
    [choice, pass] = [next, await firstPass(table, next.reading, options)];
  }
  report.absorb(choice.report);
  report.absorb(pass.survey.report);

  const { reading, advice } = choice;
  const { survey, notes, repeats, body } = pass;
  const { spot } = table;
  const dimensions = survey.dimensions.filter((members) => !members.isBlankColumn);
  checkValues(survey, options.value === undefined && reading.across.length === 0, spot, report);
  if (dimensions.length === 0 && survey.rows - repeats.exact.size > 1 && !reading.sum) {
    const advice = 'Name the columns that do with --dimension, or add the rows up with --sum.';
    throw unreadable(spot, `no column of labels tells the rows apart. ${advice}`);
  }
  for (const members of options.plain && !options.value && reading.across.length === 0
    ? dimensions
    : [])
    checkDimension(members, survey, spot, report);
  if (reading.sum)
    checkSums(
      dimensions,
      survey,
      reading.across.length > 0 ? 1 : reading.values.length,
      options,
      spot,
      report,
    );
  for (const [line, first] of repeats.exact) {
    const message = `this row repeats line ${first}, and counts once. If each is an event of its own, give --sum.`;
    report.warn('repeated row', { ...spot, line }, message);
  }

  const lang = options.language ?? null;
  const variables = variablesOf(table, survey, dimensions, lang, report);
  if (choice.isInferred) {
    const readings = { reading, given: givenReading(table, options) };
    checkUnreadDates(survey, dimensions, variables, readings, spot, report);
  }
  const remarks = survey.attributes.filter((one) => one.owner() === 'cell');
  const draft = toDraft(
    [
      {
        ...spot,
        id: '',
        about: describeCube(table, survey, notes, options.key, lang),
        variables,
        hasStatus:
          survey.hasFlags || survey.plan.values.some(({ statuses }) => statuses.length > 0),
        hasNotes: remarks.length > 0,
        repeats: reading.sum ? 'summed' : 'refused',
        isSparse: true,
        facts: tableFacts({ source, survey, dimensions, remarks, body }, options),
      },
    ],
    options,
  );
  const words = optionsFor(reading, table.columns);
  if (options.lastLine) words.push('--last-line', String(options.lastLine));
  return {
    ...draft,
    table: {
      reading,
      options: words,
      advice,
      filled: survey.filled,
      earlierRun: kept && earlier?.runId,
    },
  };
}
