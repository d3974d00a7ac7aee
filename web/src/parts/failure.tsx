import type { ComponentChildren, JSX } from 'preact';
import { codeOf } from '../api/client.js';
import { pageHref } from '../shell/address.js';
import { follow } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import { Heading } from './heading.js';
import { Notice } from './notice.js';
import { PasswordForm } from './password-form.js';

interface Props {
  readonly error: Error;
  readonly retry?: () => void;
  /** A way out, for a fault that trying again would not mend. */
  readonly children?: ComponentChildren;
}

const LASTING = ['NOT_FOUND', 'AMBIGUOUS', 'BAD_SELECTION', 'FORBIDDEN', 'BAD_DATASET'];

/** A failure in a part of a page: what happened in the reader's language, then the API's cause. */
export function Problem({ error, retry, children }: Props): JSX.Element {
  const { words } = usePage();
  const code = codeOf(error);
  const titles: Partial<Record<string, string>> = words;
  return (
    <Notice
      icon="warning"
      role="alert"
      title={titles[`failures.${code}`] ?? words['failures.UNKNOWN']}
    >
      {error.message && <p lang="en">{error.message}</p>}
      {retry && !LASTING.includes(code) ? (
        <button type="button" onClick={retry}>
          {words.retry}
        </button>
      ) : (
        children
      )}
    </Notice>
  );
}

/** A failure of a whole page. A state that is not public asks for the preview password. */
export function Failure({ error, retry, canReset }: Props & { canReset?: boolean }): JSX.Element {
  const { address, words } = usePage();
  if (address.isEmbed && ['LOCKED', 'FORBIDDEN'].includes(codeOf(error)))
    return <Notice icon="locked" title={words.cannotEmbed} />;
  if (codeOf(error) === 'FORBIDDEN' && error.message.includes('preview password')) {
    return (
      <>
        <Heading title={words[`states.${address.state}`]} />
        <PasswordForm reason={words.previewLocked} />
      </>
    );
  }
  return (
    <>
      <Heading title={words.cannotShow} />
      <Problem error={error} retry={retry}>
        <a
          href={
            canReset
              ? pageHref(address, address.path)
              : pageHref({ ...address, state: 'prod', isEmbed: false }, [])
          }
          onClick={follow}
        >
          {canReset ? words.reset : words.toCatalogue}
        </a>
      </Problem>
    </>
  );
}
