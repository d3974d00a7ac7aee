import type { Progress } from '../import/store.js';

const CLEAR_LINE = '\r\x1B[K';
let isProgressShown = false;

/** Writes for the person at the terminal. Standard output is kept for results. */
export function say(...lines: string[]): void {
  const text = lines.map((line) => `${line}\n`).join('');
  process.stderr.write(isProgressShown ? CLEAR_LINE + text : text);
  isProgressShown = false;
}

export function print(...lines: string[]): void {
  say();
  process.stdout.write(lines.map((line) => `${line}\n`).join(''));
}

export function count(number: number, noun: string): string {
  return `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
}

/** Rows of cells as lines, with the columns aligned. */
export function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths = (rows[0] ?? []).map((_, at) =>
    rows.reduce((widest, row) => Math.max(widest, row[at]?.length ?? 0), 0),
  );
  return rows.map((row) =>
    row
      .map((cell, at) => cell.padEnd(widths[at] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}

/** Keeps one line up to date on a terminal, and writes nothing to a file or a pipe. */
export function terminalProgress(noun = 'fact'): Progress {
  let shown = { step: '', at: 0 };
  return (step, done) => {
    if (!process.stderr.isTTY || (step === shown.step && Date.now() - shown.at < 100)) return;
    shown = { step, at: Date.now() };
    process.stderr.write(`${CLEAR_LINE}${step}… ${done > 0 ? count(done, noun) : ''}`);
    isProgressShown = true;
  };
}
