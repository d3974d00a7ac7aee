import { mkdir, mkdtemp, readdir, rename, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import { InputError } from '../../model/errors.js';
import { quote } from '../../model/suggest.js';
import { CUBE_FILE, DIMENSION_FILE } from './files.js';
import type { Model } from './read.js';

const parts = z.array(z.looseObject({ name: z.string() }));

function expandedOf({ key, expanded }: Model): Record<string, unknown> {
  if (expanded) return expanded;
  throw new InputError(`The model ${quote(key)} has errors, so writing it would lose parts of it.`);
}

function write(file: string, json: Record<string, unknown>): Promise<void> {
  // A connection string may hold a password.
  const mode = json['pg_dsn'] ? 0o600 : 0o666;
  return writeFile(file, `${JSON.stringify(json, null, 2)}\n`, { mode });
}

/** Writes a model as one JSON file, with every template and default written out. */
export async function writeModel(model: Model, file: string): Promise<void> {
  await write(file, expandedOf(model));
}

export interface BundleOptions {
  /** Replaces a bundle that is in the folder. The folder's other files, such as summaries, stay. */
  readonly replace?: boolean;
}

/** Writes a Cubes model into a folder, with a file for each cube and dimension. */
export async function writeBundle(
  model: Model,
  folder: string,
  { replace = false }: BundleOptions = {},
): Promise<void> {
  if (model.format !== 'cubes') throw new InputError('Only a Cubes model can be a bundle.');
  const { cubes, dimensions, ...head } = expandedOf(model);
  const files = new Map<string, Record<string, unknown>>([['model.json', head]]);
  for (const [prefix, list] of Object.entries({ cube: cubes, dim: dimensions }))
    for (const part of parts.parse(list))
      files.set(`${prefix}_${encodeURIComponent(part.name)}.json`, part);

  await mkdir(folder, { recursive: true });
  const earlier = await readdir(folder);
  if (earlier.length > 0 && !earlier.includes('model.json'))
    throw new InputError(`${folder} is not empty, and holds no bundle to replace.`);
  if (earlier.length > 0 && !replace)
    throw new InputError(`${folder} is not empty. Set "replace" to replace the bundle in it.`);

  // Nothing of the earlier bundle is touched until all of this one is on the disk.
  const staging = await mkdtemp(path.join(folder, '.writing-'));
  try {
    for (const [name, json] of files) await write(path.join(staging, name), json);
    // A cube's file from earlier would be read as a part of this model.
    for (const name of earlier.filter((one) => CUBE_FILE.test(one) || DIMENSION_FILE.test(one)))
      if (!files.has(name)) await rm(path.join(folder, name));
    for (const name of files.keys())
      await rename(path.join(staging, name), path.join(folder, name));
  } finally {
    await rm(staging, { recursive: true });
  }
}
