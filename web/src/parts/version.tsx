import type { JSX } from 'preact';
import { parseInstant } from '../../../src/model/time/parse-instant.js';
import type { DatesFragment, VersionFragment } from '../api/operations.generated.js';
import { pageHref, type Address } from '../shell/address.js';
import { follow } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import { Icon } from './icon.js';

export function runIdIn({ query }: Address): string | null {
  const runId = new URLSearchParams(query).get('run_id');
  return runId && runId !== 'latest' ? runId : null;
}

interface Props {
  readonly dataset: VersionFragment;
  readonly cube: DatesFragment | null;
}

/** The figures' dates, with a warning where `run_id` has picked another run than the current one. */
export function Version({ dataset, cube }: Props): JSX.Element {
  const { address, words } = usePage();
  const isHere = (state: string): boolean => state.toLowerCase() === address.state;
  const current = dataset.runs.find(({ states }) => states.some(isHere));
  return (
    <>
      {cube && <Dates cube={cube} />}
      {dataset.runId !== null && dataset.runId !== current?.runId && (
        <p class="banner">
          <Icon name="warning" />
          <strong>{words.otherRun}</strong>{' '}
          <a href={pageHref(address, address.path)} onClick={follow}>
            {words.toCurrentRun}
          </a>
        </p>
      )}
    </>
  );
}

/** The day of an import says nothing of how old the figures are, so it is not called an update. */
function Dates({ cube }: { cube: DatesFragment }): JSX.Element | null {
  const { words } = usePage();
  const { sourceUpdated, updatedAt, nextUpdate } = cube;
  const dates = [
    sourceUpdated ? [words.updated, sourceUpdated] : [words.publishedHere, updatedAt],
    [words.nextUpdate, nextUpdate],
  ].flatMap(([name, at]) => (at ? [{ name, at }] : []));
  if (dates.length === 0) return null;
  return (
    <p class="dates muted">
      {dates.map(({ name, at }) => (
        <span key={name}>
          {name} <Day at={at} />{' '}
        </span>
      ))}
    </p>
  );
}

/** The day as it is written, wherever the reader is. A text that is no date is shown as it is. */
export function Day({ at }: { at: string }): JSX.Element {
  const { lang } = usePage().address;
  const day = parseInstant(at)?.slice(0, 10);
  if (day === undefined) return <>{at}</>;
  return <time dateTime={day}>{formatDay(day, lang)}</time>;
}

/** `day` is YYYY-MM-DD. */
export function formatDay(day: string, lang: string): string {
  // Plain English would put the month first, which most of its readers do not.
  return new Intl.DateTimeFormat([lang === 'en' ? 'en-GB' : lang, 'en-GB'], {
    dateStyle: 'medium',
    timeZone: 'UTC',
  }).format(new Date(day));
}
