// The options of each table: the command line's, and then those of the folders down to it.
import path from 'node:path';
import { InputError } from '../../model/errors.js';
import { comparable } from '../../model/language.js';
import { describeSpot } from '../report.js';
import { describeFailure, isLitter, pathWithin, type DiskFolder } from './listing.js';
import { OPTIONS_FILE, parseOptionsFile, splitClassify } from './options-file.js';
import type { OptionParser, Section, TableOptions } from './options-file.js';
import { readSmallFile } from './small-file.js';

export interface OptionSources {
  readonly root: string;
  /** Where the root's files are opened. */
  readonly base: string;
  readonly options: TableOptions;
  readonly parse: OptionParser;
}

/** Gathers the options files of a tree as it is walked. Paths are from its root, with slashes. */
export class TreeOptions {
  readonly #byFolder = new Map<string, readonly Section[]>();
  readonly #matched = new Set<Section>();
  readonly #classifications = new Set<string>();

  constructor(readonly sources: OptionSources) {
    this.#noteClassifications(sources.options);
  }

  /** Throws an `InputError` if the folder has an options file that cannot be used. */
  async enter(folder: DiskFolder, at: string): Promise<void> {
    const { root, base, parse } = this.sources;
    const locate = (relative: string): string => {
      const real = path.resolve(root, at, relative);
      const inside = pathWithin(root, real);
      return inside === undefined || inside.split('/').some(isLitter)
        ? real
        : path.join(base, inside);
    };
    const sections: Section[] = [];
    for (const { name } of folder.entries.filter((entry) => OPTIONS_FILE.test(entry.name))) {
      const shown = path.posix.join(at, name);
      const text = await readSmallFile(path.join(base, shown)).catch((error: unknown) => {
        throw new InputError(`${shown}: ${describeFailure(error)}`);
      });
      sections.push(...parseOptionsFile(text, shown, parse, locate));
    }
    for (const { options } of sections) this.#noteClassifications(options);
    this.#byFolder.set(at, sections);
  }

  /** `isNamed` tells that a section has this very name, without wildcards. */
  at(place: string): { options: TableOptions; isNamed: boolean } {
    const parts = place === '' ? [] : place.split('/');
    const layers = [this.sources.options];
    let isNamed = false;
    for (let depth = 0; depth <= parts.length; depth++) {
      for (const section of this.#byFolder.get(parts.slice(0, depth).join('/')) ?? []) {
        if (!section.matches(parts.slice(depth).join('/'))) continue;
        this.#matched.add(section);
        const named = section.pattern?.split(/[/\\]/).findLast(Boolean);
        const isOwn = named !== undefined && comparable(named) === comparable(parts.at(-1) ?? '');
        const { key: _key, name: _name, ...inherited } = section.options;
        layers.push(isOwn ? section.options : inherited);
        isNamed ||= isOwn;
      }
    }
    return { options: merge(layers), isNamed };
  }

  /** Whether an options file that has been read names a file as a classification. */
  isClassification(place: string): boolean {
    const { root, base } = this.sources;
    return [root, base].some((folder) => this.#classifications.has(path.join(folder, place)));
  }

  /** Whether the options tell what a file is, so that its header need not. */
  speaksFor(place: string): boolean {
    const { options, isNamed } = this.at(place);
    return isNamed || options.skip === true || this.isClassification(place);
  }

  warnings(): string[] {
    return [...this.#byFolder.values()]
      .flat()
      .filter((section) => section.pattern !== null && !this.#matched.has(section))
      .map((section) => `${describeSpot(section)}: [${section.pattern}] matches nothing.`);
  }

  #noteClassifications({ classify = [] }: TableOptions): void {
    for (const { file } of classify.map(splitClassify)) if (file) this.#classifications.add(file);
  }
}

/** Later options replace earlier ones, except that each dimension keeps its latest classification. */
function merge(layers: readonly TableOptions[]): TableOptions {
  const entries = layers.flatMap(({ classify }) => classify ?? []);
  const latest = new Map(entries.map((entry) => [splitClassify(entry).dimension, entry]));
  const merged = layers.reduce((all, layer) => ({ ...all, ...layer }), {});
  return latest.size > 0 ? { ...merged, classify: [...latest.values()] } : merged;
}
