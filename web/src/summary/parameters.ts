import type { RefFragment } from '../api/operations.generated.js';
import { pageHref, type Address } from '../shell/address.js';

/** The link to this summary with some parameters set to nodes. An empty list takes one away. */
export function hrefWith(
  address: Address,
  changes: Readonly<Record<string, readonly RefFragment[]>>,
): string {
  // The server reads the names without regard to case.
  const changed = new Set(Object.keys(changes).map((name) => name.toLowerCase()));
  const kept = [...new URLSearchParams(address.query)].filter(
    ([name]) => !changed.has(name.toLowerCase()),
  );
  const added = Object.entries(changes).flatMap(([name, nodes]) =>
    nodes.map(({ sid, key }) => [name, sid?.toString() ?? key]),
  );
  return pageHref(address, address.path, new URLSearchParams([...kept, ...added]).toString());
}
