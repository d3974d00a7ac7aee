import type { Option } from 'commander';
import { InputError } from '../model/errors.js';
import { option } from './options.js';

/** An option for the URLs of several servers: repeated, or with spaces or commas between. */
export function urlsOption(name: string, description: string): Option {
  return option(`${name} <url>`, `${description}; repeat it for each`).argParser(
    (text: string, earlier: string[] = []) => {
      const urls = text.trim().split(/[\s,]+(?=postgres(?:ql)?:\/\/)/);
      if (urls.every(isUrl)) return [...earlier, ...urls];
      // Commander's own error would print the argument, and its password with it.
      throw new InputError(`${name} should look like postgres://user:password@host:5432/database.`);
    },
  );
}

function isUrl(text: string): boolean {
  // The host may be left out, for a socket that ?host= names.
  return /^postgres(ql)?:\/\//.test(text) && URL.canParse(text.replace('@/', '@host/'));
}
