import { Fragment, type JSX } from 'preact';
import type { CreditsFragment } from '../api/operations.generated.js';
import { usePage } from '../shell/page.js';
import { Prose } from './prose.js';
import { Day } from './version.js';
import './credits.css';

/** Whose the figures are, and for those who open it, what else the source says of them. */
export function Credits({ cube }: { cube: CreditsFragment }): JSX.Element {
  const { words } = usePage();
  const { source, license } = cube;
  const measures = cube.measures?.map(({ node }) => node) ?? [];
  /** Said once where all the measures agree, and else for each. */
  function ofMeasures(field: 'referencePeriod' | 'basePeriod' | 'contact'): string {
    const texts = new Set(measures.map((measure) => measure[field]));
    if (texts.size === 1) return [...texts][0] ?? '';
    return measures.flatMap((one) => (one[field] ? `${one.name}: ${one[field]}` : [])).join('\n');
  }
  const details = [
    [words.contact, cube.contact ?? ofMeasures('contact')],
    [words.referencePeriod, ofMeasures('referencePeriod')],
    [words.basePeriod, ofMeasures('basePeriod')],
    [words.updateFrequency, cube.updateFrequency],
    [words.firstPublished, cube.firstPublished, 'day'],
    [words.survey, cube.survey],
    [words.tableId, cube.tableId ?? cube.matrix],
    [words.moreInformation, [cube.info, cube.link, cube.href].filter(Boolean).join('\n')],
  ].filter(([, text]) => text);
  return (
    <div class="credits muted">
      <Prose text={source && `${words.source}: ${source}`} />
      <Prose text={license && `${words.license}: ${license}`} />
      {details.length > 0 && (
        <details class="screen-only">
          <summary>{words.aboutFigures}</summary>
          <dl>
            {details.map(([name, text, kind]) => (
              <Fragment key={name}>
                <dt>{name}</dt>
                <dd>{kind === 'day' && text ? <Day at={text} /> : <Prose text={text} />}</dd>
              </Fragment>
            ))}
          </dl>
        </details>
      )}
    </div>
  );
}
