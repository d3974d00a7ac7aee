import type { JSX } from 'preact';
import type { VersionFragment } from '../api/operations.generated.js';
import { pageHref, type Address } from '../shell/address.js';
import { follow } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import { Icon } from './icon.js';

export function runIdIn({ query }: Address): string | null {
  const runId = new URLSearchParams(query).get('run_id');
  return runId && runId !== 'latest' ? runId : null;
}

/** When a run was made, with a warning where `run_id` has picked another than the current one. */
export function Version({ dataset }: { dataset: VersionFragment }): JSX.Element {
  const { address, words } = usePage();
  const isHere = (state: string): boolean => state.toLowerCase() === address.state;
  const current = dataset.runs.find(({ states }) => states.some(isHere));
  return (
    <>
      <Updated at={dataset.updatedAt} />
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

export function Updated({ at }: { at: string | null }): JSX.Element | null {
  const { address, words } = usePage();
  if (at === null) return null;
  // Plain English would put the month first, which most of its readers do not.
  const locale = address.lang === 'en' ? 'en-GB' : address.lang;
  const format = new Intl.DateTimeFormat([locale, 'en-GB'], {
    dateStyle: 'medium',
    timeStyle: 'short',
  });
  return (
    <span class="muted">
      {words.updated} <time dateTime={at}>{format.format(new Date(at))}</time>
    </span>
  );
}
