import type { ComponentChildren, JSX } from 'preact';
import { useId, useRef, useState } from 'preact/hooks';
import { usePage } from '../shell/page.js';

interface Props {
  readonly label: string;
  readonly text: string;
  readonly rows: number;
  /** Addresses and code run from left to right in any language. */
  readonly isCode?: boolean;
  /** Controls to stand beside the button. */
  readonly children?: ComponentChildren;
}

export function CopyField({ label, text, rows, isCode, children }: Props): JSX.Element {
  const { words } = usePage();
  const id = useId();
  const field = useRef<HTMLTextAreaElement>(null);
  const [outcome, setOutcome] = useState<{ text: string; message: string }>();

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setOutcome({ text, message: words.copied });
    } catch {
      // A page that did not come by HTTPS has no `clipboard`, and only the older way.
      field.current?.focus();
      field.current?.select();
      setOutcome({
        text,
        message: document.execCommand('copy') ? words.copied : words.copyYourself,
      });
    }
  }

  return (
    <div class="copy-field">
      <label id={`${id}-label`} for={id}>
        {label}
      </label>
      <span class="muted" role="status">
        {outcome?.text === text && outcome.message}
      </span>
      {children}
      <button type="button" aria-describedby={`${id}-label`} onClick={() => void copy()}>
        {words.copy}
      </button>
      <textarea
        id={id}
        ref={field}
        rows={rows}
        dir={isCode ? 'ltr' : undefined}
        readOnly
        value={text}
      />
    </div>
  );
}
