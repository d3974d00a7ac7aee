// An `N3.Store` that is set up to hold a large run in half of the usual memory.
import { Store } from 'n3';

/** The two members of N3's own that the subclass below needs. */
declare module 'n3' {
  interface Store {
    _graphs?: Readonly<Record<number, { readonly objects: object } | undefined>>;
    _addToIndex(index: object, first: number, second: number, third: number): boolean;
  }
}

const DEFAULT_GRAPH_ID = 1;

/**
 * N3 indexes each triple by subject, by predicate and by object. The last index is half of the
 * store, and serves only patterns that have an object and no predicate, so it is left empty. Should
 * N3 rename its members, it merely fills that index again.
 */
class StoreWithoutObjectIndex extends Store {
  override _addToIndex(index: object, first: number, second: number, third: number): boolean {
    const isByObject = index === this._graphs?.[DEFAULT_GRAPH_ID]?.objects;
    return isByObject || super._addToIndex(index, first, second, third);
  }
}

/**
 * N3 keys its indexes by the numbers that it gives to terms, and V8 keeps an object with a key
 * below this as an array of that length: up to 12 kB for each triple that has such a term.
 */
const FIRST_SPARSE_KEY = 1024;

/** A store for patterns that name a predicate whenever they name an object. */
export function createStore(): Store {
  const store = new StoreWithoutObjectIndex();
  for (let used = 0; used < FIRST_SPARSE_KEY; used++) store.createBlankNode();
  return store;
}
