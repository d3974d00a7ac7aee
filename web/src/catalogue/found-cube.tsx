import type { JSX } from 'preact';
import { useContext, useState } from 'preact/hooks';
import { OPEN } from '../../../src/model/pivot-params.js';
import { fill } from '../../../src/protocols/pages/words/index.js';
import type {
  ListedCubeFragment,
  MatchFragment,
  PlaceFragment,
} from '../api/operations.generated.js';
import { pageHref } from '../shell/address.js';
import { follow } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import { CubeItem, idOf, placeText } from './item.js';
import { hasWord, Marked, SearchedWords } from './marked.js';

interface Props {
  readonly cube: ListedCubeFragment & { readonly dataset: PlaceFragment };
  readonly matches: readonly MatchFragment[];
}

const MATCHES_SHOWN = 4;
/** A longer match, such as a description in another language, is shown in part. */
const LONG_TEXT = 120;

/** A cube among the results, with what was found in it. Its title opens on what the title lacks. */
export function FoundCube({ cube, matches }: Props): JSX.Element {
  const { words } = usePage();
  const searched = useContext(SearchedWords);
  const [showsAll, setShowsAll] = useState(false);
  const shown = [
    cube.name,
    cube.description,
    idOf(cube),
    placeText(cube.dataset),
    ...cube.dimensionNames,
  ];
  const beyondTitle = searched.filter((word) => !hasWord(`${cube.name} ${idOf(cube)}`, word));
  const unseen = searched.filter((word) => !hasWord(shown.join(' '), word));

  const told = matches.filter(
    ({ kind, text }) =>
      kind === 'MEASURE' ||
      (kind === 'NODE' ? beyondTitle : unseen).some((word) => hasWord(text, word)),
  );
  const openOn = beyondTitle.flatMap(
    (word) => told.find(({ key, text }) => key !== null && hasWord(text, word)) ?? [],
  );
  const listed = showsAll || told.length <= MATCHES_SHOWN + 1 ? told : told.slice(0, MATCHES_SHOWN);
  return (
    <CubeItem cube={cube} place={cube.dataset} query={openingQuery(openOn)}>
      {told.length > 0 && (
        <ul class="matches" aria-label={words.foundIn}>
          {listed.map((match, at) => (
            <li key={at}>
              <Match path={cube.path} match={match} />
            </li>
          ))}
          {told.length > MATCHES_SHOWN + 1 && (
            <li key="more">
              <button
                type="button"
                class="quiet"
                aria-expanded={showsAll}
                onClick={() => setShowsAll(!showsAll)}
              >
                {showsAll
                  ? words.fewerMatches
                  : fill(words.moreMatches, { count: String(told.length - listed.length) })}
              </button>
            </li>
          )}
        </ul>
      )}
    </CubeItem>
  );
}

function Match({ path, match }: { path: string; match: MatchFragment }): JSX.Element {
  const { address, words } = usePage();
  const { kind, name, text, key, dimensionName } = match;
  // A node that was found by its code, or by its name in another language, is shown with both.
  const both = key !== null && text !== name ? `${name} (${text})` : text;
  const content = (
    <>
      {dimensionName ?? words[`matchKinds.${kind}`]}:{' '}
      <Marked text={both} isExcerpt={both.length > LONG_TEXT} />
    </>
  );
  if (key === null) return <span class="clamped">{content}</span>;
  return (
    <a href={pageHref(address, path.split('/'), openingQuery([match]))} onClick={follow}>
      {content}
    </a>
  );
}

/** The pivot page's parameters that bring some nodes in sight. A dimension shows one hierarchy at a time. */
function openingQuery(matches: readonly MatchFragment[]): string {
  const params = new URLSearchParams();
  for (const { dimension, hierarchy, key } of new Set(matches)) {
    const first = matches.find((one) => one.dimension === dimension);
    if (key !== null && hierarchy === first?.hierarchy) params.append(`${OPEN}${dimension}`, key);
  }
  return params.toString();
}
