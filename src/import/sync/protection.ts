// PxWeb asks for a login to a database whose database.config says that it is protected.
import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { z } from 'zod';
import { InputError } from '../../model/errors.js';
import { readSmallFile } from './small-file.js';
import { describeFailure } from './listing.js';

export const DATABASE_CONFIG = /^database\.config$/i;

const parser = new XMLParser({
  parseTagValue: false,
  removeNSPrefix: true,
  transformTagName: (name) => name.toLowerCase(),
});

/** Stops if one of the tables is in a protected database, or is a link into one. */
export async function refuseProtected(
  base: string,
  tables: readonly { configs: readonly string[]; targets: readonly string[] }[],
): Promise<void> {
  const own = new Set(tables.flatMap(({ configs }) => configs));
  const above = await configsAbove(new Set(tables.flatMap(({ targets }) => targets)));
  const found: string[] = [];
  for (const config of [...own, ...above]) {
    const reason = await protectionOf(path.resolve(base, config));
    if (reason !== undefined) found.push(`${config} ${reason}.`);
  }
  if (found.length === 0) return;
  throw new InputError(
    `${found.join(' ')} Kuutio does not have PxWeb's logins, so nothing was changed, and what an earlier sync published is still served. If the tables are public, set isProtected to False.`,
  );
}

/** Why a database counts as protected, if it does. One whose settings cannot be read may be. */
async function protectionOf(config: string): Promise<string | undefined> {
  let text: string;
  try {
    text = (await readSmallFile(config)).trim();
  } catch (error) {
    return `may mark the database as protected, but ${describeFailure(error).replace(/\.$/, '')}`;
  }
  if (XMLValidator.validate(text) !== true)
    return 'may mark the database as protected, but it is not well-formed XML';
  return isMarked(parser.parse(text)) ? 'marks the database as protected' : undefined;
}

function isMarked(element: unknown): boolean {
  if (Array.isArray(element)) return element.some(isMarked);
  const children = z.record(z.string(), z.unknown()).safeParse(element).data ?? {};
  return Object.entries(children).some(([name, child]) =>
    name === 'isprotected'
      ? typeof child !== 'string' || !/^(false|0|no|)$/i.test(child)
      : isMarked(child),
  );
}

/** The settings of the databases that any of these files or folders is a part of. */
async function configsAbove(places: Iterable<string>): Promise<string[]> {
  const folders = new Set<string>();
  for (const place of places) {
    for (let at = path.dirname(place); !folders.has(at); at = path.dirname(at)) folders.add(at);
  }
  const configs: string[] = [];
  for (const folder of folders) {
    const names = await readdir(folder).catch((): string[] => []);
    for (const name of names) if (DATABASE_CONFIG.test(name)) configs.push(path.join(folder, name));
  }
  return configs;
}
