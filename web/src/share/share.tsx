import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { escapeMarkup } from '../../../src/export/markup.js';
import { parseInstant } from '../../../src/model/time/parse-instant.js';
import { codeOf, createApi } from '../api/client.js';
import { LockedDocument } from '../api/operations.generated.js';
import type { CreditsFragment, DatesFragment } from '../api/operations.generated.js';
import { useAnswer } from '../api/use-answer.js';
import { Dialog } from '../parts/dialog.js';
import { Icon } from '../parts/icon.js';
import { formatDay, runIdIn } from '../parts/version.js';
import { hrefOf, ROOT, type Address } from '../shell/address.js';
import { usePage } from '../shell/page.js';
import { bibtexCitation, plainCitation, type Cited } from './citation.js';
import { CopyField } from './copy-field.js';
import './share.css';

interface Props {
  readonly title: string;
  readonly cube: DatesFragment & Pick<CreditsFragment, 'source'> & { readonly path: string };
  /** The run that is shown. Null for a live cube. */
  readonly runId: string | null;
}

/** A button for the link, the citation and the embed code of the view that is shown. */
export function Share(props: Props): JSX.Element {
  const { words } = usePage();
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button type="button" aria-haspopup="dialog" onClick={() => setOpen(true)}>
        <Icon name="share" />
        {words.share}
      </button>
      {isOpen && (
        <Dialog title={words.shareTitle} onClose={() => setOpen(false)}>
          <Ways {...props} />
        </Dialog>
      )}
    </>
  );
}

function Ways({ title, cube, runId }: Props): JSX.Element {
  const { address, api, site, words } = usePage();
  // A link to a run breaks when the run is pruned, so it is the reader's choice and not the default.
  const [isPinned, setPinned] = useState(runIdIn(address) !== null);
  const shared = withRun(address, isPinned ? runId : null);
  const urlOf = (one: Address): string =>
    (site.publicUrl ? `${site.publicUrl}/` : location.origin + ROOT) +
    hrefOf(one).slice(ROOT.length);

  // The reader may be logged in by a cookie, of which the page knows nothing.
  const { data, error } = useAnswer(
    () => createApi(api.endpoint, null, true).ask(LockedDocument, { path: cube.path, runId }),
    [],
  );
  const isClosed = data?.cube?.locked || ['LOCKED', 'FORBIDDEN'].includes(codeOf(error));
  const frame = `<iframe src="${escapeMarkup(urlOf({ ...shared, isEmbed: true }))}" title="${escapeMarkup(title)}" width="100%" height="640" loading="lazy" frameborder="0"></iframe>`;

  return (
    <div class="share">
      <CopyField label={words.shareLink} text={urlOf(shared)} rows={2} isCode />
      {runId !== null && (
        <div>
          <label class="pin">
            <input type="checkbox" checked={isPinned} onChange={() => setPinned(!isPinned)} />
            {words.pinVersion}
          </label>
          <p class="muted">{isPinned ? words.keepsVersion : words.followsUpdates}</p>
        </div>
      )}
      <Citation
        title={title}
        path={address.path.join('/')}
        publisher={site.publisher}
        source={cube.source}
        updated={parseInstant(cube.sourceUpdated ?? '')?.slice(0, 10) ?? null}
        accessed={today()}
        url={urlOf(shared)}
      />
      {isClosed ? (
        <p class="muted">{words.cannotEmbed}</p>
      ) : (
        <CopyField label={words.embedCode} text={frame} rows={3} isCode />
      )}
    </div>
  );
}

function Citation(cited: Cited): JSX.Element {
  const { address, words } = usePage();
  const [isBibtex, setBibtex] = useState(false);
  const text = isBibtex
    ? bibtexCitation(cited, words)
    : plainCitation(cited, words, (day) => formatDay(day, address.lang));
  return (
    <CopyField label={words.citation} text={text} rows={4} isCode={isBibtex}>
      <span class="segments" role="group" aria-label={words.citationFormat}>
        {[false, true].map((one) => (
          <button
            key={one}
            type="button"
            aria-current={one === isBibtex}
            onClick={() => setBibtex(one)}
          >
            {one ? 'BibTeX' : words.citeAsText}
          </button>
        ))}
      </span>
    </CopyField>
  );
}

function withRun(address: Address, runId: string | null): Address {
  const others = address.query.split('&').filter((pair) => pair && !/^run_id(=|$)/.test(pair));
  const run = runId === null ? [] : [`run_id=${encodeURIComponent(runId)}`];
  return { ...address, query: [...others, ...run].join('&') };
}

/** Where the reader is. */
function today(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}
