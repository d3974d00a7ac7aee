import { required } from '../model/errors.js';
import { propertyOf } from '../model/language.js';
import { aboutFor, queryOf } from './properties.js';
import type { CubeView } from './view.js';

export interface SavedView {
  readonly name: string;
  readonly query: string;
  readonly isDefault: boolean;
}

/** By number. One that is bound to a password of the caller's is their default. */
export function savedViewsOf(view: CubeView): SavedView[] {
  const about = aboutFor(view, view.cube);
  const read = (predicate: string): string | null => propertyOf(about, predicate, view.language);
  const keys = [...new Set(about.map(({ predicate }) => predicate))]
    .filter((predicate) => /^meta:namedview\d+$/.test(predicate))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));

  const isBound = (key: string): boolean =>
    (view.cube.viewPasswords ?? []).some(
      (bound) => bound.view === key && view.owner.opened.has(bound.password),
    );
  const isMarked = (key: string): boolean => !/^(0|false|no)$/i.test(read(`${key}_default`) ?? '0');
  const opening = keys.find(isBound) ?? keys.find(isMarked);
  return keys.map((key) => ({
    name: read(`${key}_name`) ?? key.replace(/^\D+/, ''),
    query: queryOf(required(read(key))),
    isDefault: key === opening,
  }));
}
