// The names that the catalogue shows for a dataset and its subject.
import { InvalidArgumentError, type Command } from 'commander';
import type { Names } from '../model/headings.js';
import { parseLanguage } from '../model/language.js';
import type { Transaction } from '../sql/database.js';
import { readTableOfContents, storeHeadings, storePlacements } from '../sql/headings.js';
import { option, type DatasetName } from './options.js';

export interface NamingOptions {
  readonly name?: Names;
  readonly subjectName?: Names;
}

/** Adds `TEXT` or `LANG=TEXT` to the names given earlier. */
export function toNames(text: string, earlier: Names = []): Names {
  const [, tag, rest] = /^\s*([a-z]{2,3}(?:[-_][A-Za-z\d]{2,8})*)\s*=(.*)$/s.exec(text) ?? [];
  const lang = tag === undefined ? null : parseLanguage(tag);
  if (lang === undefined) throw new InvalidArgumentError('Give a name, or one such as sv=Besök.');
  return merged(earlier, [{ lang, value: (rest ?? text).trim() }]);
}

function merged(earlier: Names, later: Names): Names {
  return [...earlier.filter(({ lang }) => later.every((one) => one.lang !== lang)), ...later];
}

export function withNamingOptions(command: Command): Command {
  return command
    .optionsGroup('Names in the catalogue, as TEXT or LANG=TEXT; repeatable:')
    .addOption(option('--name <name>', "the dataset's name").argParser(toNames))
    .addOption(option('--subject-name <name>', "the subject's name").argParser(toNames));
}

/** The names in other languages stay, and an empty one takes its language's away. */
export async function storeNames(
  tx: Transaction,
  { subject, key }: DatasetName,
  { name, subjectName }: NamingOptions,
): Promise<void> {
  if (!name && !subjectName) return;
  const { headings, placements } = await readTableOfContents(tx);
  const over = (stored: { names: Names } | undefined, given: Names): Names =>
    merged(stored?.names ?? [], given).filter(({ value }) => value !== '');
  if (subjectName) {
    const stored = headings.find((one) => one.subject === subject && one.topic.length === 0);
    await storeHeadings(tx, [{ subject, topic: [], names: over(stored, subjectName) }]);
  }
  if (name) {
    const stored = placements.find((one) => one.subject === subject && one.key === key);
    await storePlacements(tx, [{ subject, key, names: over(stored, name) }]);
  }
}
