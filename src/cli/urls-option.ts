import type { Option } from 'commander';
import { InputError } from '../model/errors.js';
import { option } from './options.js';

/** An option for the URLs of several servers: repeated, or with spaces or commas between. */
export function urlsOption(name: string, description: string): Option {
  return option(`${name} <url>`, `${description}; repeat it for each`).argParser(
    (text: string, earlier: string[] | undefined) => {
      const urls = text.trim().split(/[\s,]+(?=postgres(?:ql)?:\/\/)/);
      if (urls.every(isUrl)) return [...(earlier ?? []), ...urls];
      // Commander's own error would print the argument, and its password with it.
      throw new InputError(`${name} should look like postgres://user:password@host:5432/database.`);
    },
  );
}

function isUrl(text: string): boolean {
  // The host may be left out, for a socket that ?host= names.
  const whole = text.replace('@/', '@host/');
  if (!/^postgres(ql)?:\/\//.test(text) || !URL.canParse(whole)) return false;
  // An unescaped slash in a password makes it a port and a path, which messages would then show.
  const { pathname, hash } = new URL(whole);
  return !(pathname + hash).includes('@');
}
