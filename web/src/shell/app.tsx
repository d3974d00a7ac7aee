import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useErrorBoundary, useMemo } from 'preact/hooks';
import { ApiError, createApi } from '../api/client.ts';
import { CataloguePage } from '../catalogue/catalogue-page.tsx';
import { Failure } from '../parts/failure.tsx';
import { PivotPage } from '../pivot/pivot-page.tsx';
import { SummaryPage } from '../summary/summary-page.tsx';
import { wordsFor } from '../words/languages.ts';
import { endpointOf, parseAddress, SUMMARY, type Address } from './address.ts';
import { Footer, Masthead } from './masthead.tsx';
import { useHref } from './navigation.ts';
import { PageContext, type Page } from './page.ts';
import { useGrant } from './session.ts';

export function App(): JSX.Element {
  const href = useHref();
  const [grant, setGrant] = useGrant();
  const found = useMemo(() => parseAddress(new URL(href)), [href]);
  const address = useMemo<Address>(
    () => found ?? { state: 'prod', lang: document.documentElement.lang, path: [], query: '' },
    [found],
  );
  const endpoint = endpointOf(address);
  const token = grant?.token ?? null;
  const api = useMemo(() => createApi(endpoint, token), [endpoint, token]);
  const page = useMemo<Page>(
    () => ({ address, api, words: wordsFor(address.lang), setGrant }),
    [address, api],
  );
  useEffect(() => {
    document.documentElement.lang = address.lang;
  }, [address.lang]);

  // A new key drops all that was shown, so nothing of a locked cube outlives logging out.
  const key = JSON.stringify([endpoint, token, address.path]);
  return (
    <PageContext.Provider value={page}>
      <Masthead isLoggedIn={token !== null} />
      <main id="content" tabIndex={-1}>
        <Guard key={key}>
          {found ? (
            <Content path={found.path} />
          ) : (
            <Failure error={new ApiError('NOT_FOUND', '')} />
          )}
        </Guard>
      </main>
      <Footer />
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
  const [error, retry]: [unknown, () => void] = useErrorBoundary(console.error);
  return error instanceof Error ? <Failure error={error} retry={retry} /> : children;
}
