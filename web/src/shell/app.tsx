import type { ComponentChildren, JSX } from 'preact';
import { useErrorBoundary, useMemo, useState } from 'preact/hooks';
import { ApiError, createApi } from '../api/client.js';
import { CataloguePage } from '../catalogue/catalogue-page.js';
import { Failure } from '../parts/failure.js';
import { PivotPage } from '../pivot/pivot-page.js';
import { SummaryPage } from '../summary/summary-page.js';
import { offeredLanguages } from '../../../src/protocols/pages/languages.js';
import { wordsFor } from '../../../src/protocols/pages/words/index.js';
import { endpointOf, parseAddress, SUMMARY, type Address } from './address.js';
import { EmbedFooter, Footer } from './footer.js';
import { Masthead, StateBanner } from './masthead.js';
import { useHref } from './navigation.js';
import { PageContext, type Page } from './page.js';
import { useGrant } from './session.js';
import { SITE } from './site.js';
import './embed.css';

export function App(): JSX.Element {
  const href = useHref();
  const [grant, setGrant] = useGrant();
  const [languages, setLanguages] = useState<readonly string[]>();
  const { isEmbed } = SITE;
  const found = useMemo(() => parseAddress(new URL(href), isEmbed), [href]);
  const address = useMemo<Address>(
    () =>
      found ?? { state: 'prod', lang: document.documentElement.lang, path: [], query: '', isEmbed },
    [found],
  );
  const endpoint = endpointOf(address);
  const token = grant?.token ?? null;
  const api = useMemo(() => createApi(endpoint, token, isEmbed), [endpoint, token]);
  const page = useMemo<Page>(() => {
    const words = wordsFor(address.lang, SITE.texts);
    return { address, api, words, site: SITE, setGrant, setLanguages };
  }, [address, api]);

  // A new key drops all that was shown, so nothing of a locked cube outlives logging out.
  const key = JSON.stringify([endpoint, token, address.path]);
  const isAwaited = languages === undefined && address.path.length === 3;
  const offered = isAwaited ? [] : offeredLanguages(SITE.languages, languages);
  return (
    <PageContext.Provider value={page}>
      {isEmbed ? <StateBanner /> : <Masthead isLoggedIn={token !== null} languages={offered} />}
      <main id="content" tabIndex={-1}>
        <Guard key={key}>
          {found ? (
            <Content path={found.path} />
          ) : (
            <Failure error={new ApiError('NOT_FOUND', '')} />
          )}
        </Guard>
      </main>
      {isEmbed ? <EmbedFooter /> : <Footer />}
    </PageContext.Provider>
  );
}

function Content({ path }: Pick<Address, 'path'>): JSX.Element {
  const item = path[2];
  if (item === undefined) return <CataloguePage />;
  return item.startsWith(SUMMARY) ? <SummaryPage /> : <PivotPage />;
}

/** Shows a fault in drawing as a message rather than as an empty page. */
function Guard({ children }: { children: ComponentChildren }): ComponentChildren {
  const boundary: [unknown, () => void] = useErrorBoundary(console.error);
  const [error, retry] = boundary;
  return error instanceof Error ? <Failure error={error} retry={retry} /> : children;
}
