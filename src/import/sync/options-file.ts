// A folder's kuutio.options, which tells how to read the tables under it.
import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Names } from '../../model/headings.js';
import { comparable } from '../../model/language.js';
import { required } from '../../model/errors.js';
import type { ReadOptions } from '../draft.js';
import { unreadable, type Spot } from '../report.js';

/** Notepad adds `.txt` to a name, and Explorer hides it. */
export const OPTIONS_FILE = /^kuutio\.options(\.txt)?$/i;

export interface TableOptions extends Omit<ReadOptions, 'subject' | 'key'> {
  readonly key?: string;
  readonly name?: Names;
  readonly skip?: boolean;
}

export interface OptionLine extends Spot {
  readonly name: string;
  readonly value: string | undefined;
}

/** Gives lines their meaning. The command line does that, so that its options are the only list. */
export type OptionParser = (lines: readonly OptionLine[]) => TableOptions;

export interface Section extends Spot {
  /** Null for the lines before any `[pattern]`, which are for everything. */
  readonly pattern: string | null;
  readonly options: TableOptions;
  /** Takes a path relative to the file's folder. What matches a folder matches all under it. */
  matches(relative: string): boolean;
}

/** `locate` turns a path in the file into one that can be opened. */
export function parseOptionsFile(
  text: string,
  file: string,
  parse: OptionParser,
  locate: (relative: string) => string,
): Section[] {
  const parts: { pattern: string | null; line: number; lines: OptionLine[] }[] = [
    { pattern: null, line: 1, lines: [] },
  ];
  for (const [index, raw] of text.split(/\r\n?|\n/).entries()) {
    const [content, line] = [raw.trim(), index + 1];
    if (/^([#;]|$)/.test(content)) continue;
    const pattern = /^\[\s*(.*\S)\s*\]$/.exec(content)?.[1];
    const [, name, rest] = /^(?:--)?([a-z][\w-]*)(?:(?:\s*[=:]|\s)\s*(.*))?$/i.exec(content) ?? [];
    if (pattern !== undefined) parts.push({ pattern, line, lines: [] });
    else if (name === undefined)
      throw unreadable({ file, line }, 'this is neither a [pattern] nor an option = value.');
    else {
      const value = rest?.replace(/^"([^"]*)"$|^'([^']*)'$/, '$1$2');
      const flag = name.toLowerCase().replaceAll('_', '-');
      required(parts.at(-1)).lines.push({ file, line, name: flag, value });
    }
  }
  return parts.map(({ pattern, line, lines }) => {
    const own = lines.find(({ name }) => name === 'key' || name === 'name');
    if (own && (pattern === null || /[*?]/.test(pattern)))
      throw unreadable(own, `${own.name} is for one table. Put it under [the table's file name].`);
    const options = parse(lines);
    const classify = options.classify?.map((entry) => relocated(entry, locate));
    const test = toRegExp(pattern ?? '');
    return {
      file,
      line,
      pattern,
      options: classify ? { ...options, classify } : options,
      matches: (relative) =>
        pattern === null || (relative !== '' && test.test(comparable(relative))),
    };
  });
}

/** As in .gitignore, a pattern without a slash matches a name at any depth. */
function toRegExp(pattern: string): RegExp {
  const plain = comparable(pattern).replaceAll('\\', '/').replace(/\/+$/, '');
  const wildcards: Readonly<Record<string, string>> = {
    '**/': '(?:.*/)?',
    '**': '.*',
    '*': '[^/]*',
    '?': '[^/]',
  };
  const source = plain
    .replace(/^\.?\//, '')
    .replace(/\*\*\/?|[*?$()+.[\]^{|}]/g, (mark) => wildcards[mark] ?? `\\${mark}`);
  return new RegExp(`${plain.includes('/') ? '^' : '(?:^|/)'}${source}(?:/|$)`, 'su');
}

/** The parts of `DIMENSION=FILE#SCHEME`. `file` is undefined for the built-in countries. */
export function splitClassify(entry: string): { dimension: string; file?: string; rest: string } {
  const [, name = entry, source = ''] = /^([^=]*)=\s*(.*)$/.exec(entry) ?? [];
  const dimension = comparable(name);
  if (/^(countries)?$/i.test(source)) return { dimension, rest: source };
  const [, file = source, rest = ''] = (!existsSync(source) && /^(.+)(#[^/]+)$/.exec(source)) || [];
  return { dimension, file: path.resolve(file), rest };
}

function relocated(entry: string, locate: (relative: string) => string): string {
  const [, name, source] = /^([^=]*=)\s*(.+)$/.exec(entry) ?? [];
  if (source === undefined || /^countries$/i.test(source)) return entry;
  const [, file = source, scheme = ''] = /^(.+?)(#.+)$/.exec(source) ?? [];
  return name + locate(file.replaceAll('\\', '/')) + scheme;
}
