import { mkdir, readdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import { InputError } from '../../model/errors.js';
import { quote } from '../../model/suggest.js';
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

/** Writes a Cubes model into a new or empty folder, with a file for each cube and dimension. */
export async function writeBundle(model: Model, folder: string): Promise<void> {
  if (model.format !== 'cubes') throw new InputError('Only a Cubes model can be a bundle.');
  const { cubes, dimensions, ...head } = expandedOf(model);
  await mkdir(folder, { recursive: true });
  // A cube's file from earlier would be read as a part of this model.
  if ((await readdir(folder)).length > 0) throw new InputError(`${folder} is not empty.`);
  await write(path.join(folder, 'model.json'), head);
  for (const [prefix, list] of Object.entries({ cube: cubes, dim: dimensions })) {
    for (const part of parts.parse(list)) {
      await write(path.join(folder, `${prefix}_${encodeURIComponent(part.name)}.json`), part);
    }
  }
}
