import { KuutioError } from '../model/errors.js';
import type { State } from '../model/state.js';
import { quote } from '../model/suggest.js';
import type { RequestContext } from '../request/context.js';
import type { Grant } from '../request/token.js';
import { passwordsOf } from './access.js';
import { credentialsOf, findDataset, openCatalogue, replacementsOf, splitPath } from './listing.js';

/** Trades a dataset's password, or the preview password, for a token. */
export async function unlock(
  requestContext: RequestContext,
  path: string,
  password: string,
  state?: State | null,
): Promise<Grant> {
  const credentials = await credentialsOf(requestContext);
  const preview = await credentials.grantPreview(password);
  if (preview) return preview;

  const entry = findDataset(await openCatalogue(requestContext, state), splitPath(path)[0]);
  const runs = [entry, ...replacementsOf(entry)].map(({ version }) => version.load());
  const stored = (await Promise.all(runs)).flatMap(passwordsOf);
  const grant = await credentials.grant(entry.path, stored, password);
  if (grant) return grant;
  throw new KuutioError('FORBIDDEN', `That password does not open ${quote(entry.path)}.`);
}
