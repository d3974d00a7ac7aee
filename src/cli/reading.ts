import { InvalidArgumentError, type Command, type Option } from 'commander';
import iconv from 'iconv-lite';
import type { Draft, ReadOptions } from '../import/draft.js';
import { checkDraft, importDraft, type Outcome } from '../import/import.js';
import { FILE_LIMITS, flagOf } from '../import/limits.js';
import { readDraft } from '../import/read.js';
import { Report } from '../import/report.js';
import type { Progress } from '../import/store.js';
import { MAX_HEADER_ROWS } from '../import/table/series-header.js';
import { InputError, required } from '../model/errors.js';
import type { Database } from '../sql/database.js';
import type { RunTarget } from '../sql/write-run.js';
import { checkDraftDocuments } from './check-summaries.js';
import { option, toLanguage, toWholeNumber } from './options.js';
import { count, say, terminalProgress } from './output.js';
import { showReading } from './show-reading.js';

/** What the command line says of how to read files. */
export type ReadingOptions = Omit<ReadOptions, 'subject' | 'key'>;

function toOneOf<T>(choices: Readonly<Record<string, T>>, hint: string): (text: string) => T {
  const known = new Map(Object.entries(choices));
  return (text) => {
    const choice = known.get(text.toLowerCase());
    if (choice === undefined) throw new InvalidArgumentError(hint);
    return choice;
  };
}

function toEncoding(text: string): string {
  if (iconv.encodingExists(text)) return text;
  throw new InvalidArgumentError('Give an encoding such as utf-8, windows-1252 or iso-8859-15.');
}

const toSeparator = toOneOf(
  {
    comma: ',',
    ',': ',',
    semicolon: ';',
    ';': ';',
    tab: '\t',
    '\t': '\t',
    '\\t': '\t',
    pipe: '|',
    '|': '|',
  },
  'Give comma, semicolon, tab or pipe.',
);
const toDecimal = toOneOf(
  { point: '.', dot: '.', '.': '.', comma: ',', ',': ',' },
  'Give point or comma.',
);

/** An option that may be given several times. */
function listOption(flags: string, description: string): Option {
  return option(flags, description).argParser((text, earlier: string[] | undefined) => [
    ...(earlier ?? []),
    text,
  ]);
}

export function withReadingOptions(command: Command): Command {
  command
    .optionsGroup('Reading files:')
    .addOption(
      option('--encoding <name>', 'the encoding of files with no byte-order mark').argParser(
        toEncoding,
      ),
    )
    .addOption(option('--separator <name>', 'comma, semicolon, tab or pipe').argParser(toSeparator))
    .addOption(
      option('--decimal <mark>', 'point or comma, for values such as 1,234').argParser(toDecimal),
    )
    .addOption(
      option('--language <code>', "the language of the file's labels").argParser(toLanguage),
    )
    .addOption(
      listOption(
        '--classify <dimension=file>',
        'tie a dimension to a SKOS scheme, to a table of codes, or to "countries"',
      ),
    )
    .addOption(option('--entry <name>', 'the file to read in a ZIP archive'))
    .optionsGroup('Plain tables (CSV, TSV, XLSX), where <columns> is A,B or FIRST..LAST:')
    .addOption(
      listOption('--value <columns>', 'each becomes a measure (default: the columns of figures)'),
    )
    .addOption(
      listOption(
        '--across <name>',
        'make the value columns a dimension of this name, such as Year',
      ),
    )
    .addOption(listOption('--dimension <columns>', 'each becomes a dimension'))
    .addOption(listOption('--attribute <columns>', 'keep as units, properties or notes'))
    .addOption(
      listOption('--rename <column=name>', 'the name of the dimension or measure of a column'),
    )
    .addOption(listOption('--ignore <columns>', 'columns to leave out'))
    .addOption(
      listOption('--hierarchy <columns>', 'the levels of one dimension, from the top down'),
    )
    .addOption(
      listOption('--label <codes,names>', 'a column of codes, and the column of their names'),
    )
    .addOption(option('--measure-column <column>', 'the column that tells what each row measures'))
    .addOption(
      listOption('--status-column <column>', 'columns of flags, such as p for provisional'),
    )
    .addOption(
      option('--header-line <number>', 'the line of the header').argParser(toWholeNumber(1)),
    )
    .addOption(
      option('--header-rows <number>', 'how many rows the header has').argParser(
        toWholeNumber(1, MAX_HEADER_ROWS),
      ),
    )
    .addOption(
      option('--last-line <number>', 'the last line of the table').argParser(toWholeNumber(1)),
    )
    .addOption(listOption('--missing <number>', 'a number that stands for no figure, such as -999'))
    .addOption(option('--fill-down', 'an empty label is the same as the one above it'))
    .addOption(option('--sections', 'a row of one label is the title of the rows under it'))
    .addOption(
      option(
        '--indents <levels>',
        'indented labels of the first column are under others',
      ).argParser(toWholeNumber(2)),
    )
    .addOption(option('--sheet <name>', 'the worksheet, by name or number'))
    .addOption(option('--plain', 'infer no more than the first release did'))
    .addOption(option('--reread', "infer the shape anew, whatever the dataset's last run had"))
    .addOption(option('--sum', 'add up the rows for one cell, and precalculate all totals'))
    .optionsGroup('Limits on files:');
  for (const [name, limit] of Object.entries(FILE_LIMITS)) {
    const parse = toWholeNumber(1, 'most' in limit ? limit.most : undefined);
    const made = option(`${flagOf(name)} <${limit.unit}>`, `of ${limit.of}`);
    command.addOption(made.argParser(parse).default(limit.initial));
  }
  return command;
}

export function describeDraft({ cubes, tree }: Draft, counts: readonly number[]): string {
  const facts = counts.reduce((sum, one) => sum + one, 0);
  return `${count(cubes.length, 'cube')}, ${count(tree.length, 'node')}, ${count(facts, 'fact')}`;
}

/** Prints what was found, and fails the command if there were errors. */
export function conclude(file: string, report: Report, consequence = ''): void {
  say(...report.lines());
  const errors = report.count('error');
  if (errors > 0) throw new InputError(`${file} has ${count(errors, 'error')}.${consequence}`);
}

interface Attempt {
  readonly progress: Progress;
  /** Checks the facts in place of storing them. */
  readonly isDryRun?: boolean;
  /** Called when all but the facts has been read. */
  readonly onRead?: (draft: Draft, report: Report) => void;
}

/** Reads a file or a folder and stores it. It prints nothing. */
export async function attemptImport(
  connect: () => Promise<Database>,
  file: string,
  target: RunTarget,
  options: ReadingOptions,
  { progress, isDryRun, onRead }: Attempt,
): Promise<Outcome & { readonly draft?: Draft }> {
  const report = new Report();
  const state = target.state ?? options.state;
  const draft = await readDraft(file, { ...options, ...target, state }, report, connect);
  if (!draft) return { report, facts: [] };
  try {
    await checkDraftDocuments(draft, report);
    onRead?.(draft, report);
    const outcome = isDryRun
      ? await checkDraft(draft, report)
      : await importDraft(connect, draft, target, report, progress);
    return { ...outcome, draft };
  } finally {
    draft.close?.();
  }
}

/** Imports a file or a folder, or fails the command with all that is wrong with it. */
export async function importFile(
  connect: () => Promise<Database>,
  file: string,
  target: RunTarget,
  options: ReadingOptions,
): Promise<{ runId: string; contents: string; classified: readonly string[] }> {
  const progress = terminalProgress();
  const { draft, ...outcome } = await attemptImport(connect, file, target, options, { progress });
  if (draft?.table && outcome.facts.length > 0) say(...showReading(draft, outcome.facts));
  conclude(file, outcome.report, ' Nothing was imported.');
  return {
    runId: required(outcome.runId),
    classified: required(draft).classified ?? [],
    contents: describeDraft(required(draft), outcome.facts),
  };
}
