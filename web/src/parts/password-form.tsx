import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { ApiError } from '../api/client.js';
import { UnlockDocument } from '../api/operations.generated.js';
import { usePage } from '../shell/page.js';
import { Icon } from './icon.js';
import { Notice } from './notice.js';

/** Takes the password of the page's dataset, or the preview password. */
export function PasswordForm({ reason }: { reason: string }): JSX.Element {
  const { address, api, words, setGrant } = usePage();
  const [password, setPassword] = useState('');
  const [refusal, setRefusal] = useState('');
  const [isSending, setSending] = useState(false);

  async function send(): Promise<void> {
    setSending(true);
    setRefusal('');
    try {
      const path = address.path.slice(0, 2).join('/');
      setGrant((await api.change(UnlockDocument, { path, password })).unlock);
    } catch (error) {
      const refusals: Partial<Record<string, string>> = {
        FORBIDDEN: words.wrongPassword,
        LIMIT_EXCEEDED: words.tooManyTries,
      };
      setRefusal((error instanceof ApiError && refusals[error.code]) || words['failures.OFFLINE']);
    }
    setSending(false);
  }

  // The page around a frame could pass the form off as its own.
  if (address.isEmbed) return <Notice icon="locked" title={words.cannotEmbed} />;
  return (
    <form
      class="password"
      onSubmit={(event) => {
        event.preventDefault();
        if (!isSending) void send();
      }}
    >
      <Icon name="locked" />
      <h2 class="notice-title">{words.passwordNeeded}</h2>
      <p>{reason}</p>
      <label for="password">{words.password}</label>
      <input
        id="password"
        type="password"
        autocomplete="current-password"
        required
        aria-invalid={refusal !== ''}
        aria-describedby="refusal"
        value={password}
        onInput={({ currentTarget }) => setPassword(currentTarget.value)}
      />
      <p id="refusal" role="alert">
        {refusal}
      </p>
      <button class="primary">{isSending ? words.loading : words.logIn}</button>
    </form>
  );
}
