import { InputError } from '../../model/errors.js';

export interface IniValue {
  readonly text: string;
  readonly line: number;
}

export type IniSection = ReadonlyMap<string, IniValue>;

/**
 * Parses an INI file as Python's configparser does, unlike the npm packages: a section's name may
 * have dots, `:` may stand for `=`, `#` and `;` may be inside a value, and an indented line
 * continues the value above. Keys are lower-cased. No error quotes a line, as it may hold a
 * password.
 */
export function parseIni(text: string, file: string): Map<string, IniSection> {
  const sections = new Map<string, Map<string, IniValue>>();
  let section: Map<string, IniValue> | undefined;
  let last: { value: { text: string }; indent: number } | undefined;
  for (const [index, raw] of text.split(/\r\n?|\n/).entries()) {
    const fault = (message: string): InputError =>
      new InputError(`${file} line ${index + 1}: ${message}`);
    const [line, indent] = [raw.trim(), raw.search(/\S/)];
    if (/^([#;]|$)/.test(line)) continue;
    if (last && indent > last.indent) {
      last.value.text = `${last.value.text}\n${line}`.trim();
      continue;
    }
    const name = /^\[(.+)\]/.exec(line)?.[1]?.trim();
    if (name !== undefined) {
      if (sections.has(name)) throw fault('this section is in the file twice.');
      sections.set(name, (section = new Map()));
      last = undefined;
      continue;
    }
    const split = line.search(/[=:]/);
    if (split < 1) throw fault('this is neither a [section] nor a key = value.');
    if (!section) throw fault('a [section] must come before the first key.');
    const key = line.slice(0, split).trim().toLowerCase();
    if (section.has(key)) throw fault('this key is in its section twice.');
    const value = { text: withoutQuotesOrComment(line.slice(split + 1)), line: index + 1 };
    section.set(key, value);
    last = { value, indent };
  }
  return sections;
}

/** configparser keeps surrounding quotes and a trailing comment, but no author intends that. */
function withoutQuotesOrComment(value: string): string {
  const quoted = /^\s*(?:"([^"]*)"|'([^']*)')(?:\s+[#;].*)?\s*$/.exec(value);
  return quoted?.[1] ?? quoted?.[2] ?? value.replace(/\s[#;]\s.*/, '').trim();
}
