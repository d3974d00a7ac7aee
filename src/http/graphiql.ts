import { Response } from '@whatwg-node/server';

export function wantsPage({ method, headers }: Request): boolean {
  return method === 'GET' && (headers.get('accept') ?? '').includes('text/html');
}

/** All that GraphiQL needs is inside its page, and it may talk to this server alone. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' blob:; style-src 'unsafe-inline'; img-src data:; " +
  "font-src data:; worker-src blob:; connect-src 'self'; base-uri 'none'; frame-ancestors 'none'";

const SLOT = '{"slot":"kuutio"}';
let frame: Promise<[string, string]> | undefined;

/** The page with all its scripts inside, cut where the options go. It is large, so it loads on first use. */
async function loadFrame(): Promise<[string, string]> {
  const { renderGraphiQL } = await import('@graphql-yoga/render-graphiql');
  const page = renderGraphiQL(
    Object.create({ title: 'Kuutio', toJSON: (): unknown => JSON.parse(SLOT) }),
  );
  const at = page.lastIndexOf(SLOT);
  return [page.slice(0, at), page.slice(at + SLOT.length)];
}

/** GraphiQL for the endpoint at a URL, with a tab for each query. It fetches nothing from elsewhere. */
export async function graphiqlPage(
  url: URL,
  queries: readonly string[],
): Promise<globalThis.Response> {
  const lang = url.searchParams.get('lang');
  const options = {
    title: 'Kuutio',
    logo: 'Kuutio',
    // Relative, so that it holds behind a proxy that adds to the path.
    endpoint: `${url.pathname.endsWith('/') ? './' : 'graphql'}${lang ? `?lang=${encodeURIComponent(lang)}` : ''}`,
    defaultTabs: queries.map((query) => ({ query })),
    shouldPersistHeaders: false,
  };
  const [before, after] = await (frame ??= loadFrame());
  // The queries hold names from datasets, and must not be able to end the script element.
  const json = JSON.stringify(options).replaceAll('<', '\\u003c');
  return new Response(before + json + after, {
    headers: { 'content-type': 'text/html; charset=utf-8', 'content-security-policy': POLICY },
  });
}
