import type { Column } from '../columns.js';
import { assignedIn, type Reading } from '../reading.js';
import { combined, profileOf, type Profile } from './profile.js';
import type { Sample } from './sample.js';

/** A column of labels, or a pair of codes and names under the name of the latter. */
export interface Level extends Profile {
  readonly isPair?: boolean;
}

export function namesOf(columns: readonly Column[]): string[] {
  return columns.map(({ name }) => name);
}

/** A reading while inference fills it in, with the sampled columns that it speaks of. */
export class Roles {
  readonly reading: Reading;
  readonly columns: readonly Profile[];
  readonly #byName: ReadonlyMap<string, Profile>;

  constructor(
    readonly given: Reading,
    columns: readonly Column[],
    readonly sample: Sample,
  ) {
    this.reading = structuredClone(given);
    this.columns = columns.map((column) => profileOf(column, sample.rows));
    this.#byName = new Map(this.columns.map((column) => [column.name, column]));
  }

  assign(role: 'values' | 'statuses' | 'attributes' | 'ignored', columns: readonly Column[]): void {
    this.reading[role].push(...namesOf(columns.toSorted((a, b) => a.at - b.at)));
  }

  named(names: readonly (string | undefined)[]): Profile[] {
    return names.flatMap((name) => this.#byName.get(name ?? '') ?? []);
  }

  isPaired({ name }: Column): boolean {
    return this.reading.labels.some((pair) => pair.includes(name));
  }

  /** The columns that have no role, and are in no pair. */
  free(): Profile[] {
    return this.#unassigned().filter((column) => !this.isPaired(column));
  }

  /** The columns that have no role, with each pair as one. */
  freeLevels(): Level[] {
    const codes = new Set(this.reading.labels.flatMap((pair) => pair.slice(0, -1)));
    return this.#unassigned().flatMap((one) => (codes.has(one.name) ? [] : this.levelOf(one)));
  }

  levelOf(column: Profile): Level {
    const pair = this.reading.labels.find((one) => one.includes(column.name));
    const [codes, names] = this.named(pair ?? []);
    if (!codes || !names) return column;
    const both = combined([codes, names], this.sample.rows.length);
    return { ...names, ...both, at: Math.min(codes.at, names.at), isPair: true };
  }

  #unassigned(): Profile[] {
    const assigned = assignedIn(this.reading);
    return this.columns.filter(({ name }) => !assigned.has(name));
  }
}
