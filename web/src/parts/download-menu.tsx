import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { required } from '../../../src/model/errors.js';
import type { Words } from '../../../src/protocols/pages/words/index.js';
import { ApiError, type Api } from '../api/client.js';
import type { ExportFormat } from '../api/operations.generated.js';
import { usePage } from '../shell/page.js';
import { Dialog } from './dialog.js';
import { Problem } from './failure.js';
import { Menu } from './menu.js';

function formatsIn(words: Words): (readonly [ExportFormat, string])[] {
  return [
    ['XLSX', 'Excel (.xlsx)'],
    ['ANNOTATED_CSV', words.annotatedCsv],
    ['CSV', 'CSV'],
    ['JSON_STAT', 'JSON-stat'],
    ['PARQUET', 'Parquet'],
    ['TURTLE', 'RDF (Turtle)'],
  ];
}

interface Props {
  /** Asks the API for a `download` link. */
  readonly linkFor: (format: ExportFormat) => Promise<string | null | undefined>;
  readonly isCompact?: boolean;
  /** Entries after the formats. */
  readonly children?: ComponentChildren;
}

export function DownloadMenu({ linkFor, isCompact, children }: Props): JSX.Element {
  const { api, words } = usePage();
  const [isBusy, setBusy] = useState(false);
  const [error, setError] = useState<Error | null>(null);

  async function download(format: ExportFormat): Promise<void> {
    setBusy(true);
    try {
      await save(api, required(await linkFor(format)));
    } catch (cause) {
      setError(cause instanceof ApiError ? cause : new ApiError('OFFLINE', ''));
    }
    setBusy(false);
  }

  return (
    <>
      <Menu icon="download" label={isBusy ? words.loading : words.download} isCompact={isCompact}>
        {formatsIn(words).map(([format, name]) => (
          <button key={format} type="button" onClick={() => void download(format)}>
            {name}
          </button>
        ))}
        {children}
      </Menu>
      {error && (
        <Dialog title={words.downloadFailed} onClose={() => setError(null)}>
          <Problem error={error} />
        </Dialog>
      )}
    </>
  );
}

/** Fetched rather than followed, because a link cannot carry the reader's token. */
export async function save({ endpoint, headers }: Api, link: string): Promise<void> {
  const response = await fetch(new URL(link, new URL(endpoint, location.href)), { headers });
  if (!response.ok) throw new ApiError('UNKNOWN', `HTTP ${response.status}`);
  const disposition = response.headers.get('content-disposition') ?? '';
  const encoded = /filename\*=UTF-8''([^;]+)/i.exec(disposition)?.[1];
  const anchor = document.createElement('a');
  anchor.download = encoded
    ? decodeURIComponent(encoded)
    : (/filename="([^"]+)"/.exec(disposition)?.[1] ?? '');
  anchor.href = URL.createObjectURL(await response.blob());
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}
