// The ways to all of a dataset's figures: its cubes' files, and its own GraphQL schema.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { fill } from '../../../src/protocols/pages/words/index.js';
import { ApiError } from '../api/client.js';
import type { WholeCubeFragment } from '../api/operations.generated.js';
import { Dialog } from '../parts/dialog.js';
import { save } from '../parts/download-menu.js';
import { Problem } from '../parts/failure.js';
import { runIdIn } from '../parts/version.js';
import { pageHref, type Address } from '../shell/address.js';
import { usePage } from '../shell/page.js';

const FORMATS = { csv: 'CSV', parquet: 'Parquet' };

/** A star cube's cells are worked out for each question, so it has no file of them all. */
export function hasFiles({ readable, features }: WholeCubeFragment): boolean {
  return readable && features.includes('PRECALCULATED');
}

export function schemaHref(address: Address): string {
  return pageHref(address, [...address.path.slice(0, 2), 'graphql']);
}

interface Props {
  readonly cube: WholeCubeFragment & { readonly name: string };
  readonly class?: string;
}

export function WholeFiles({ cube, class: style }: Props): JSX.Element {
  const { address, api, words } = usePage();
  const [error, setError] = useState<Error | null>(null);
  const runId = address.path.length > 2 ? runIdIn(address) : null;
  const query = runId === null ? '' : new URLSearchParams({ run_id: runId }).toString();

  // The browser streams a link's file to disk, but cannot send the token of a reader who has logged in.
  function download(event: JSX.TargetedMouseEvent<HTMLAnchorElement>): void {
    if (Object.keys(api.headers).length === 0) return;
    event.preventDefault();
    save(api, event.currentTarget.href).catch((cause: unknown) =>
      setError(cause instanceof ApiError ? cause : new ApiError('OFFLINE', '')),
    );
  }
  return (
    <>
      {Object.entries(FORMATS).map(([ending, format]) => (
        <a
          key={ending}
          class={style}
          href={pageHref(address, [...cube.path.split('/'), `cells.${ending}`], query)}
          aria-label={fill(words.wholeFile, { format, name: cube.name })}
          download
          onClick={download}
        >
          {format}
        </a>
      ))}
      {error && (
        <Dialog title={words.downloadFailed} onClose={() => setError(null)}>
          <Problem error={error} />
        </Dialog>
      )}
    </>
  );
}
