import { createHash } from 'node:crypto';
import { Response } from '@whatwg-node/server';

/** All that GraphiQL needs is inside its page, and it may talk to this server alone. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' blob:; style-src 'unsafe-inline'; img-src data:; " +
  "font-src data:; worker-src blob:; connect-src 'self'; base-uri 'none'; frame-ancestors 'none'";

const LOGO =
  '<svg viewBox="0 0 24 24" width="28"><path fill="#56b4e9" d="m12 1 10 5.5L12 12 2 6.5z"/>' +
  '<path fill="#3f8fd2" d="M2 6.5 12 12v11L2 17.5z"/><path fill="#0f5499" d="M22 6.5 12 12v11l10-5.5z"/></svg>';

/**
 * The options that only the browser can work out, as script. A link's query may be in its
 * fragment, where no limit on requests can refuse it. Tabs are remembered for each set of examples,
 * or one endpoint would open with another's queries.
 */
function browserOptions(queries: readonly string[]): string {
  const scope = createHash('sha256').update(queries.join()).digest('hex').slice(0, 12);
  return `(() => {
    const scoped = (key) => (/:(tabState|query|variables)$/.test(key) ? key + ':${scope}' : key);
    return {
      query: new URLSearchParams(location.hash.slice(1)).get('query') ?? undefined,
      storage: {
        getItem: (key) => localStorage.getItem(scoped(key)),
        setItem: (key, value) => localStorage.setItem(scoped(key), value),
        removeItem: (key) => localStorage.removeItem(scoped(key)),
        clear: () => Object.keys(localStorage)
          .filter((key) => key.startsWith('graphiql:'))
          .forEach((key) => localStorage.removeItem(key)),
        get length() { return localStorage.length; },
      },
    };
  })()`;
}

/** A tab keeps an offset from the first layout, and would jump from under the first click on it. */
const STYLE = '<style>.graphiql-tab { transform: none !important }</style>';

const SLOT = '{"slot":"kuutio"}';
let frame: Promise<[string, string]> | undefined;

/** The page with all its scripts inside, cut where the options go. It is large, so it loads on first use. */
async function loadFrame(): Promise<[string, string]> {
  const { renderGraphiQL } = await import('@graphql-yoga/render-graphiql');
  const page = renderGraphiQL(
    Object.create({ title: 'Kuutio', toJSON: (): unknown => JSON.parse(SLOT) }),
  );
  const at = page.lastIndexOf(SLOT);
  return [page.slice(0, at).replace('</title>', `</title>${STYLE}`), page.slice(at + SLOT.length)];
}

/** GraphiQL for the endpoint at a URL, with a tab for each query. It fetches nothing from elsewhere. */
export async function graphiqlPage(
  url: URL,
  queries: readonly string[],
): Promise<globalThis.Response> {
  const lang = url.searchParams.get('lang');
  const options = {
    title: 'Kuutio',
    logo: LOGO,
    // Relative, so that it holds behind a proxy that adds to the path.
    endpoint: `${url.pathname.endsWith('/') ? './' : 'graphql'}${lang ? `?lang=${encodeURIComponent(lang)}` : ''}`,
    defaultTabs: queries.map((query) => ({ query })),
    shouldPersistHeaders: false,
  };
  const [before, after] = await (frame ??= loadFrame());
  // The queries hold names from datasets, and must not be able to end the script element.
  const json = JSON.stringify(options).replaceAll('<', '\\u003c');
  return new Response(`${before}{ ...${json}, ...${browserOptions(queries)} }${after}`, {
    headers: { 'content-type': 'text/html; charset=utf-8', 'content-security-policy': POLICY },
  });
}
