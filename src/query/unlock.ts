import { KuutioError } from '../model/errors.js';
import type { State } from '../model/state.js';
import { quote } from '../model/suggest.js';
import { credentialsOf, findDataset, openCatalogue, splitPath } from './catalogue.js';
import type { Grant } from './token.js';
import { passwordsOf } from './view.js';
import type { Visit } from './visit.js';

/** Trades a dataset's password, or the preview password, for a token. */
export async function unlock(
  visit: Visit,
  path: string,
  password: string,
  state?: State | null,
): Promise<Grant> {
  const credentials = await credentialsOf(visit);
  const preview = await credentials.grantPreview(password);
  if (preview) return preview;

  const entry = findDataset(await openCatalogue(visit, state), splitPath(path)[0]);
  const stored = passwordsOf(await entry.source.load());
  const grant = await credentials.grant(entry.path, stored, password);
  if (grant) return grant;
  throw new KuutioError('FORBIDDEN', `That password does not open ${quote(entry.path)}.`);
}
