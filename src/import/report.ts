import { InputError } from '../model/errors.js';
import { getOrCreate } from '../model/maps.js';

/** Where in a file something is. */
export interface Spot {
  readonly file: string;
  readonly line?: number;
}

export type Severity = 'error' | 'warning';

const SHOWN_OF_A_KIND = 20;

interface Kind {
  readonly severity: Severity;
  readonly kind: string;
  readonly lines: string[];
  count: number;
}

export function describeSpot({ file, line }: Spot): string {
  return line === undefined ? file : `${file} line ${line}`;
}

/** An error after which a file cannot be read any further. */
export function unreadable(spot: Spot, message: string): InputError {
  return new InputError(`${describeSpot(spot)}: ${message}`);
}

/**
 * Gathers what is wrong with some files. A kind is a short noun phrase, such as `unknown key`. Give
 * a costly message as a function, since only the first few of a kind are written.
 */
export class Report {
  readonly #kinds = new Map<string, Kind>();

  error(kind: string, spot: Spot, message: string | (() => string)): void {
    this.#add('error', kind, spot, message);
  }

  warn(kind: string, spot: Spot, message: string | (() => string)): void {
    this.#add('warning', kind, spot, message);
  }

  /** Records an error that was thrown by `unreadable`, and throws any other on. */
  caught(error: unknown): void {
    if (!(error instanceof InputError)) throw error;
    this.#add('error', 'unreadable file', null, error.message);
  }

  has(severity: Severity, kind: string): boolean {
    return this.#kinds.has(`${severity} ${kind}`);
  }

  count(severity: Severity): number {
    return this.#of(severity).reduce((sum, { count }) => sum + count, 0);
  }

  messages(severity: Severity): string[] {
    return this.#of(severity).flatMap(({ kind, lines, count }) =>
      count > lines.length
        ? [...lines, `… and ${count - lines.length} more of the kind "${kind}".`]
        : lines,
    );
  }

  /** Warnings, and then errors. */
  lines(): string[] {
    return (['warning', 'error'] as const).flatMap((severity) =>
      this.messages(severity).map((line) => `${severity}: ${line}`),
    );
  }

  /** A report that starts with what this one holds, and then goes its own way. */
  copy(): Report {
    const copy = new Report();
    copy.absorb(this);
    return copy;
  }

  /** Adds all that another report holds. */
  absorb(other: Report): void {
    for (const [key, { lines, count, ...kind }] of other.#kinds) {
      const own = getOrCreate(this.#kinds, key, (): Kind => ({ ...kind, lines: [], count: 0 }));
      own.lines.push(...lines.slice(0, SHOWN_OF_A_KIND - own.lines.length));
      own.count += count;
    }
  }

  #of(severity: Severity): Kind[] {
    return [...this.#kinds.values()].filter((kind) => kind.severity === severity);
  }

  #add(
    severity: Severity,
    kind: string,
    spot: Spot | null,
    message: string | (() => string),
  ): void {
    const entry = getOrCreate(this.#kinds, `${severity} ${kind}`, (): Kind => ({
      severity,
      kind,
      lines: [],
      count: 0,
    }));
    if (entry.count++ >= SHOWN_OF_A_KIND) return;
    const text = typeof message === 'string' ? message : message();
    entry.lines.push(spot ? `${describeSpot(spot)}: ${text}` : text);
  }
}
