// Finds the tables of a tree, the folders that they stand under, and the options for each.
import { realpathSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '../../model/errors.js';
import { readLabels, type FolderLabels } from './labels.js';
import { isLitter, pathWithin, type DiskEntry, type DiskFolder } from './listing.js';
import type { TableOptions } from './options-file.js';
import { DATABASE_CONFIG } from './protection.js';
import { hasTableName, isCompanion, isHydraFolder, isTableFile } from './table-files.js';
import { TreeOptions, type OptionSources } from './tree-options.js';

export interface Folder extends FolderLabels {
  readonly name: string;
}

/** What an entry inherits from the folders above it. */
interface Scope {
  /** Its subject's folder, and then its topics'. */
  readonly folders: readonly Folder[];
  readonly isInDatabase: boolean;
  /** The paths of the `database.config` files above it. */
  readonly configs: readonly string[];
  /** Where the symbolic links on the way to it lead. */
  readonly targets: readonly string[];
}

export interface TableFile extends Scope {
  /** From the root, with slashes. */
  readonly path: string;
  /** What to open. */
  readonly file: string;
  readonly options: TableOptions;
  /** Set for a hydra folder. */
  readonly labels?: FolderLabels;
}

export interface Tree {
  readonly tables: TableFile[];
  /** The files and folders that may hold tables but could not be read. */
  readonly unread: { readonly path: string; readonly message: string }[];
  readonly emptyFolders: string[];
  /** The files that are neither tables nor their companions. */
  readonly others: string[];
  readonly warnings: string[];
}

export async function walkTree(
  top: DiskFolder,
  sources: OptionSources,
  wasTable: (path: string) => boolean,
): Promise<Tree> {
  const tree: Tree = { tables: [], unread: [], emptyFolders: [], others: [], warnings: [] };
  const settings = new TreeOptions(sources);
  const realRoot = realpathSync.native(sources.root);
  const warn = (at: string, message: string): void => void tree.warnings.push(`${at}: ${message}`);

  async function visitFolder(folder: DiskFolder, at: string, outer: Scope): Promise<void> {
    const [file, within] = [
      path.join(sources.base, at),
      (name: string): string => path.posix.join(at, name),
    ];
    try {
      await settings.enter(folder, at);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const message = `${error.message} No table in its folder was read.`;
      if (!settings.at(at).options.skip) tree.unread.push({ path: at, message });
      return;
    }
    const { options } = settings.at(at);
    const labels = await readLabels(folder, file, options.encoding, (name, message) =>
      warn(within(name), message),
    );
    const names = folder.entries.map(({ name }) => name);
    const configs = [
      ...outer.configs,
      ...names.filter((name) => DATABASE_CONFIG.test(name)).map(within),
    ];
    if (names.length === 0 && !options.skip) tree.emptyFolders.push(at);

    if (
      await isHydraFolder(folder, file, wasTable(at), (name) => settings.speaksFor(within(name)))
    ) {
      if (options.skip) return;
      const targets = [...outer.targets, ...folder.entries.flatMap(({ target }) => target ?? [])];
      tree.tables.push({ ...outer, configs, targets, path: at, file, options, labels });
      for (const { name, kind } of folder.entries) {
        if (kind === 'folder' || /\.px$/i.test(name))
          warn(within(name), 'it is left out, since it is inside a hydra folder.');
      }
      return;
    }
    // The files beside a model are the raw rows of a star schema, not figures to publish.
    if (names.includes('model.json') && !settings.speaksFor(within('model.json')))
      return warn(at || '.', 'it is left out, since it holds a model. Give it to serve --model.');
    // The subjects are a PxWeb database's own top folders, however deep in the tree it is.
    const isDatabase = names.some(
      (name) => DATABASE_CONFIG.test(name) || /^menu\.xml$/i.test(name),
    );
    const isTop = at === '' || (isDatabase && !outer.isInDatabase);
    const scope = {
      folders: isTop ? [] : [...outer.folders, { name: folder.name, ...labels }],
      isInDatabase: outer.isInDatabase || isDatabase,
      configs,
      targets: outer.targets,
    };
    for (const entry of folder.entries) await visit(entry, within(entry.name), scope);
  }

  async function visit(entry: DiskEntry, at: string, outer: Scope): Promise<void> {
    const { options, isNamed } = settings.at(at);
    const file = path.join(sources.base, at);
    const scope = entry.target ? { ...outer, targets: [...outer.targets, entry.target] } : outer;
    const twin = entry.target && pathWithin(realRoot, entry.target);
    if (entry.kind !== 'folder' && (options.skip || isCompanion(entry.name))) return;
    if (entry.kind === 'passed') return warn(at, `${entry.reason}, so it is left out.`);
    if (entry.kind === 'unreadable') {
      if (entry.mayBeFolder || isNamed || hasTableName(at) || wasTable(at))
        tree.unread.push({ path: at, message: `${at}: ${entry.reason}` });
      else tree.others.push(at);
    } else if (entry.kind === 'file' && !isNamed && !(await isTableFile(file, wasTable(at)))) {
      tree.others.push(at);
    } else if (twin && (await isFoundAt(twin, entry))) {
      if (!options.skip) warn(at, `it is a link to ${twin}, which is loaded from there.`);
    } else if (entry.kind === 'folder') await visitFolder(entry, at, scope);
    else tree.tables.push({ ...scope, path: at, file, options });
  }

  /** A link may also be the only way to a table, as in git-annex, which keeps its files hidden. */
  async function isFoundAt(at: string, { kind }: DiskEntry): Promise<boolean> {
    if (at.split('/').some(isLitter) || settings.at(at).options.skip) return false;
    return kind === 'folder' || isTableFile(path.join(sources.base, at), false);
  }

  await visitFolder(top, '', {
    folders: [],
    isInDatabase: false,
    configs: [],
    targets: [realRoot],
  });
  return {
    ...tree,
    tables: tree.tables.filter((table) => !settings.isClassification(table.path)),
    others: tree.others.filter((at) => !settings.isClassification(at)),
    warnings: [...tree.warnings, ...settings.warnings()],
  };
}
