import type { ComponentChildren, JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { required } from '../../../src/model/errors.js';
import { codeOf } from '../api/client.js';
import { SummaryDocument, SummaryDownloadsDocument } from '../api/operations.generated.js';
import type {
  CreditsFragment,
  CubeNotesFragment,
  ExportFormat,
  SummaryQueryVariables,
} from '../api/operations.generated.js';
import { useAnswer } from '../api/use-answer.js';
import { Credits } from '../parts/credits.js';
import { Failure } from '../parts/failure.js';
import { Heading, stepsThrough, Trail } from '../parts/heading.js';
import { Icon } from '../parts/icon.js';
import { Loading } from '../parts/notice.js';
import { PasswordForm } from '../parts/password-form.js';
import { Prose } from '../parts/prose.js';
import { runIdIn, Version } from '../parts/version.js';
import { Share } from '../share/share.js';
import { pageHref, SUMMARY } from '../shell/address.js';
import { follow } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import { subjectsOf } from '../table/footnotes.js';
import { WithNotes } from '../table/with-notes.js';
import { Filters, type Report } from './filters.js';
import { hrefWith } from './parameters.js';
import { Presentation } from './presentation.js';
import { fixedInAll } from './table-of.js';
import './summary.css';

export function SummaryPage(): JSX.Element {
  const { address, api, words } = usePage();
  const [subject, dataset, item = ''] = address.path;
  const variables = {
    path: `${subject}/${dataset}/${item.slice(SUMMARY.length)}`,
    runId: runIdIn(address),
    parameters: address.query,
  };
  const { data, error, isLoading, retry } = useAnswer(
    () => api.browse(SummaryDocument, variables),
    [address.query],
  );
  if (error) {
    const isChoice = address.query !== '' && codeOf(error) !== 'NOT_FOUND';
    return <Failure error={error} retry={retry} canReset={isChoice} />;
  }
  if (!data) return <Loading />;

  const { name, view, cube, dataset: run } = required(data.summary);
  return (
    <article class="summary">
      <Heading
        title={view?.title ?? name}
        above={stepsThrough(address, run, name)}
        languages={run.languages}
      >
        {view?.subject && view.subject !== view.title && <p class="lead">{view.subject}</p>}
        <Version dataset={run} cube={cube} />
      </Heading>
      {view ? (
        <>
          <Filters report={view} />
          <Trails report={view} />
          <div aria-busy={isLoading}>
            <Layout report={view} cube={cube} variables={variables} />
          </div>
          {cube && <Credits cube={cube} />}
          <Ending report={view} cubePath={cube?.deny === '1' ? undefined : cube?.path}>
            {cube && <Share title={view.title ?? name} cube={cube} runId={run.runId} />}
          </Ending>
        </>
      ) : (
        <PasswordForm reason={words.cubeLocked} />
      )}
    </article>
  );
}

function Trails({ report }: { report: Report }): JSX.Element {
  const { address, words } = usePage();
  return (
    <>
      {report.drills.map(({ parameter, dimension, trail, nodes }) => (
        <Trail
          key={parameter}
          label={dimension.name}
          steps={[
            {
              name: `${dimension.name}: ${words.top}`,
              href: hrefWith(address, { [parameter]: [] }),
            },
            ...trail.map((node) => ({
              name: node.name,
              href: hrefWith(address, { [parameter]: [node] }),
            })),
            { name: nodes.map(({ name }) => name).join(', ') },
          ]}
        />
      ))}
    </>
  );
}

function Layout({
  report,
  cube,
  variables,
}: {
  report: Report;
  cube: (CubeNotesFragment & CreditsFragment) | null;
  variables: SummaryQueryVariables;
}): JSX.Element {
  const { api } = usePage();
  const all = report.layout.flat().flatMap(({ groups }) => groups.flat());
  const [common, subjects] = useMemo(() => {
    const held = fixedInAll(all);
    return [held, [...(cube ? subjectsOf(cube) : []), ...held]];
  }, [report]);

  async function linkFor(index: number, format: ExportFormat): Promise<string | null> {
    const { summary } = await api.ask(SummaryDownloadsDocument, { ...variables, format });
    const found = required(summary?.view?.presentations[index]);
    if ('table' in found) return found.table.download;
    return 'slice' in found ? found.slice.download : null;
  }

  return (
    <WithNotes subjects={subjects}>
      {report.layout.map((sections, row) => (
        <div key={row} class="report-row">
          {sections.map(({ columns, groups }, section) => (
            <div key={section} class="report-section" style={{ '--columns': columns }}>
              {groups.map((group, at) => (
                <div key={at} class="report-group">
                  {group.map((one, place) => (
                    <Presentation
                      key={place}
                      presentation={one}
                      common={common}
                      origin={{ title: report.title ?? '', subjects, credits: cube }}
                      linkFor={(format) => linkFor(all.indexOf(one), format)}
                    />
                  ))}
                </div>
              ))}
            </div>
          ))}
        </div>
      ))}
    </WithNotes>
  );
}

interface EndingProps {
  readonly report: Report;
  readonly cubePath?: string;
  readonly children: ComponentChildren;
}

function Ending({ report, cubePath, children }: EndingProps): JSX.Element {
  const { address, words } = usePage();
  // The API serves no other kind of link, and the page does not rely on that.
  const { link } = report;
  const isSafe =
    link &&
    URL.canParse(link, location.href) &&
    /^(https?|mailto):$/.test(new URL(link, location.href).protocol);
  return (
    <div class="report-ending">
      {report.note && (
        <div class="muted">
          <Prose text={report.note} />
        </div>
      )}
      <div class="screen-only">
        {cubePath && (
          <a class="button" href={pageHref(address, cubePath.split('/'))} onClick={follow}>
            <Icon name="table" />
            {words.toCube}
          </a>
        )}
        {isSafe && (
          <a class="button" href={link} rel="noreferrer">
            <Icon name="info" />
            {words.moreInformation}
          </a>
        )}
        {children}
        <button type="button" onClick={() => print()}>
          <Icon name="print" />
          {words.print}
        </button>
      </div>
    </div>
  );
}
