// Clients keep one copy of each object by its id, so an id tells all that any field depends on.
// It is the object's address and then, after a dot, whatever of its setting is not the default.
import { z } from 'zod';
import { passOverBroken } from '../catalogue/index-loaded.js';
import { listDataset } from '../catalogue/indexed.js';
import type { ListedCube, ListedDataset } from '../catalogue/listed.js';
import type { Catalogue, DatasetEntry, SubjectEntry } from '../catalogue/listing.js';
import type { CubeView, NodeView } from '../catalogue/view.js';
import { getOrCreate } from '../model/maps.js';
import { STATES } from '../model/state.js';
import { Recipe } from '../query/computed/recipe.js';

export const ID_DESCRIPTION =
  'Opaque. It differs by run, state, language and credentials, so that a client can cache by it. `node` takes it.';

const [text, run] = [z.string(), z.string().nullable()];

/** The kind of object, its path and run, and the keys that lead to it in its cube. */
const Address = z.union([
  z.tuple([z.literal('Subject'), z.enum(STATES), text]),
  z.tuple([z.enum(['Dataset', 'Summary', 'Cube']), text, run]),
  z.tuple([z.enum(['Dimension', 'Hierarchy', 'Level', 'Node', 'Measure']), text, run], text),
]);

/** An id also has `access`, which only keeps callers' copies apart. It is never read. */
const Setting = z.object({
  state: z.enum(STATES).default('prod'),
  lang: z.array(text).max(10).default([]),
  recipe: Recipe.optional(),
});

export interface ParsedId extends z.infer<typeof Setting> {
  readonly address: z.infer<typeof Address>;
}

/** Undefined for a text that is no id. */
export function parseId(id: string): ParsedId | undefined {
  try {
    const [address, setting = {}] = id
      .split('.', 2)
      .map((part): unknown => JSON.parse(Buffer.from(part, 'base64url').toString()));
    return { address: Address.parse(address), ...Setting.parse(setting) };
  } catch {
    return undefined;
  }
}

function encode(json: string): string {
  return Buffer.from(json).toString('base64url');
}

function idOf(address: readonly (string | null)[], setting: string): string {
  return encode(JSON.stringify(address)) + setting;
}

/** One setting must give one text, in whatever order its fields were written. */
function inOrder(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  const given = Object.entries(value).filter(([, one]) => one != null);
  return Object.fromEntries(given.sort(([a], [b]) => (a < b ? -1 : 1)));
}

function settingOf(
  { state, languages, credentials }: Catalogue,
  owners: readonly ListedDataset[],
  recipe?: object,
): string {
  const setting = {
    state: state === 'prod' ? null : state,
    lang: languages.length > 0 ? languages : null,
    access: credentials.fingerprint(
      owners.map(({ entry, opened }) => ({ path: entry.path, opened })),
    ),
    recipe,
  };
  const json = JSON.stringify(setting, inOrder);
  return json === '{}' ? '' : `.${encode(json)}`;
}

export function subjectId({ catalogue, key }: SubjectEntry): string {
  return idOf(['Subject', catalogue.state, key], settingOf({ ...catalogue, state: 'prod' }, []));
}

export async function datasetId(entry: DatasetEntry): Promise<string> {
  const { catalogue, path, version } = entry;
  // Only the dataset can tell what a password opens in it.
  const owners = catalogue.requestContext.caller.password
    ? await listDataset(entry).then((one) => [one], passOverBroken)
    : [];
  return idOf(['Dataset', path, version.runId], settingOf(catalogue, owners));
}

export function summaryId({ owner, path }: { owner: ListedDataset; path: string }): string {
  const { catalogue, version } = owner.entry;
  return idOf(['Summary', path, version.runId], settingOf(catalogue, [owner]));
}

/** A list may have a hundred thousand nodes of one cube. */
const settings = new WeakMap<ListedCube, string>();

/** The id of a cube, or of something in it. */
export function idIn(
  cube: ListedCube & Pick<CubeView, 'computed'>,
  kind: Exclude<ParsedId['address'][0], 'Subject' | 'Dataset' | 'Summary'>,
  ...keys: string[]
): string {
  const { owner, path, computed } = cube;
  const { catalogue, version } = owner.entry;
  const setting = getOrCreate(settings, cube, () => {
    const owners = (computed?.cubes ?? [cube]).map((one) => one.owner);
    return settingOf(catalogue, owners, computed?.recipe);
  });
  return idOf([kind, path, version.runId, ...keys], setting);
}

export function nodeId({ view, node: { hierarchy, key } }: NodeView): string {
  return idIn(view, 'Node', hierarchy.dimension.key, hierarchy.key, key);
}
