import type { JSX } from 'preact';
import { fill } from '../../../src/protocols/pages/words/index.js';
import type { RelatedFragment, WholeCubeFragment } from '../api/operations.generated.js';
import { pageHref } from '../shell/address.js';
import { follow } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import { hasFiles, schemaHref, WholeFiles } from './whole-data.js';
import './further.css';

type Cube = RelatedFragment & WholeCubeFragment & { readonly name: string };

/** Where to go on from a table: to all its figures, to its dataset's schema, and to related tables. */
export function Further({ cube }: { cube: Cube }): JSX.Element {
  const { address, words } = usePage();
  const related = cube.related ?? [];
  const number = (value: number): string => value.toLocaleString(address.lang);
  return (
    <div class="further screen-only">
      {cube.readable && (
        <p class="muted">
          {hasFiles(cube) && (
            <span>
              {words.wholeTable} <WholeFiles cube={cube} />
            </span>
          )}
          <a href={schemaHref(address)}>{words.toOwnSchema}</a>
        </p>
      )}
      {related.length > 0 && (
        <section>
          <h2>{words.relatedTables}</h2>
          <ul>
            {related.map(({ cube: { path, name }, shared }) => (
              <li key={path}>
                <a href={pageHref(address, path.split('/'))} onClick={follow}>
                  {name}
                </a>
                {shared.map((one, at) => (
                  <p key={at} class="muted">
                    {fill(words.inCommon, {
                      name: one.name,
                      count: number(one.count),
                      total: number(one.total),
                    })}
                  </p>
                ))}
              </li>
            ))}
          </ul>
        </section>
      )}
    </div>
  );
}
