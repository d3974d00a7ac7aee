// The lines of an options file are read by the command line's own options.
import { Command, InvalidArgumentError, type Option } from 'commander';
import { unreadable } from '../import/report.js';
import type { OptionLine, TableOptions } from '../import/sync/options-file.js';
import { didYouMean, quote } from '../model/suggest.js';
import { toNames } from './naming.js';
import { toKey } from './options.js';
import { withReadingOptions, type ReadingOptions } from './reading.js';

function readingOptions(): readonly Option[] {
  return withReadingOptions(new Command()).options;
}

function optionsOf(values: Iterable<readonly [string, unknown]>): TableOptions {
  const holder = new Command();
  for (const [name, value] of values) holder.setOptionValue(name, value);
  return holder.opts<TableOptions>();
}

/** Of all a command's options, those that tell how to read files. */
export function pickReadingOptions(options: ReadingOptions): TableOptions {
  const names = new Set(readingOptions().map((option) => option.attributeName()));
  return optionsOf(Object.entries(options).filter(([name]) => names.has(name)));
}

export function parseOptionLines(lines: readonly OptionLine[]): TableOptions {
  const own = new Command()
    .option('--key <key>', "the dataset's key", toKey)
    .option('--name <name>', "the dataset's name", toNames)
    .option('--skip', 'leave it out');
  const known = new Map([...readingOptions(), ...own.options].map((one) => [one.name(), one]));
  const values = new Map<string, unknown>();
  for (const line of lines) {
    const option = known.get(line.name);
    if (!option)
      throw unreadable(
        line,
        `there is no option ${quote(line.name)}.${didYouMean(line.name, known.keys())}`,
      );
    try {
      values.set(
        option.attributeName(),
        valueOf(option, line.value, values.get(option.attributeName())),
      );
    } catch (error) {
      if (!(error instanceof InvalidArgumentError)) throw error;
      throw unreadable(line, `${line.name} cannot be ${quote(line.value ?? '')}. ${error.message}`);
    }
  }
  return optionsOf(values);
}

/** A switch that is `no`, or an option without a value, undoes what a folder above has said. */
function valueOf(option: Option, text: string | undefined, earlier: unknown): unknown {
  if (option.isBoolean()) {
    if (/^(yes|true|on|1|)$/i.test(text ?? '')) return true;
    if (/^(no|false|off|0)$/i.test(text ?? '')) return undefined;
    throw new InvalidArgumentError('Give yes or no.');
  }
  if (text === undefined) throw new InvalidArgumentError('Give it a value after "=".');
  if (text === '') return undefined;
  return option.parseArg ? option.parseArg(text, earlier) : text;
}
