import type { JSX } from 'preact';
import { follow } from '../shell/navigation.js';
import type { Head, Line } from '../table/table.js';
import type { Entry } from './legend-entries.js';
import { isEmphasized } from './plot.js';

export type DrillHref = (head: Head) => string | undefined;

/** A row's or column's drill link: that of its innermost head that has one. */
export function hrefOfLine(line: Line, drillHref: DrillHref): string | undefined {
  return line.map(drillHref).findLast(Boolean);
}

interface Props {
  readonly entries: readonly Entry[];
  readonly drillHref: DrillHref;
  readonly class: string;
}

/** Text beside the drawing rather than in it, so that it wraps, prints and can be read out. */
export function Legend({ entries, drillHref, class: name }: Props): JSX.Element | null {
  if (entries.length === 0) return null;
  return (
    <ul class={name}>
      {entries.map(({ sign, width = 10, label, line, figure }, index) => {
        const href = line && hrefOfLine(line, drillHref);
        return (
          <li key={index} class={line && isEmphasized(line) ? 'emphasized' : undefined}>
            <svg viewBox={`0 0 ${width} 10`} aria-hidden="true">
              <path {...sign} />
            </svg>
            {href ? (
              <a href={href} onClick={follow}>
                {label}
              </a>
            ) : (
              label
            )}
            {figure && (
              <>
                : <strong>{figure}</strong>
              </>
            )}
          </li>
        );
      })}
    </ul>
  );
}
