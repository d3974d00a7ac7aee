import type { JSX } from 'preact';
import { useAnswer } from '../api/use-answer.js';
import { Further } from '../catalogue/further.js';
import { Credits } from '../parts/credits.js';
import { Failure, Problem } from '../parts/failure.js';
import { Heading, stepsThrough } from '../parts/heading.js';
import { Loading } from '../parts/notice.js';
import { PasswordForm } from '../parts/password-form.js';
import { Prose } from '../parts/prose.js';
import { runIdIn, Version } from '../parts/version.js';
import { pageHref } from '../shell/address.js';
import { follow } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import { loadCube, type Cube } from './cube.js';
import { loadPivot } from './load.js';
import { Result } from './result.js';
import { Toolbar } from './toolbar.js';
import { parseSettings } from './view.js';
import { Zones } from './zones.js';
import './pivot.css';

export function PivotPage(): JSX.Element {
  const page = usePage();
  const { address, words } = page;
  const at = { path: address.path.join('/'), runId: runIdIn(address) };
  const { data: cube, error, retry } = useAnswer(() => loadCube(page, at), [at.runId]);
  if (error) return <Failure error={error} retry={retry} />;
  if (cube?.at.runId !== at.runId) return <Loading />;
  return (
    <>
      <Heading
        title={cube.name}
        above={stepsThrough(address, cube.dataset, cube.name)}
        languages={cube.dataset.languages}
      >
        <Prose text={cube.description} />
        <Version dataset={cube.dataset} cube={cube} />
      </Heading>
      {cube.locked ? <PasswordForm reason={words.cubeLocked} /> : <Workspace cube={cube} />}
    </>
  );
}

function Workspace({ cube }: { cube: Cube }): JSX.Element {
  const { address, words } = usePage();
  const answer = useAnswer(() => loadPivot(cube, address.query), [cube, address.query]);
  const { data: pivot, error, isLoading, retry } = answer;
  if (error) {
    return (
      <Problem error={error} retry={retry}>
        <a href={pageHref(address, address.path)} onClick={follow}>
          {words.reset}
        </a>
      </Problem>
    );
  }
  if (!pivot) return <Loading />;
  const { rows, columns, filters } = pivot.view;
  // A second choice, made while the first one's figures load, must not undo the first.
  const view = isLoading ? { ...parseSettings(address.query), rows, columns, filters } : pivot.view;
  return (
    <div class="pivot">
      <Zones cube={cube} view={view} />
      <div class="result">
        <Toolbar cube={cube} pivot={pivot} />
        <div aria-busy={isLoading}>
          <Result cube={cube} pivot={pivot} retry={retry} />
        </div>
        <Credits cube={cube} />
        <Further cube={cube} />
      </div>
    </div>
  );
}
