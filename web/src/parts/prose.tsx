import type { JSX } from 'preact';

/** A web address in running text, without the punctuation that may follow it. */
const ADDRESS = /(https?:\/\/[^\s<>"]*[^\s<>"'.,;:!?)\]])/;

/** A dataset's own text. Markup in it stays text, and only web addresses become links. */
export function Prose({ text }: { text: string | null | undefined }): JSX.Element | null {
  if (!text) return null;
  return (
    <p class="prose">
      {text.split(ADDRESS).map((part, index) =>
        index % 2 === 0 ? (
          part
        ) : (
          <a key={index} href={part} rel="noreferrer">
            {part}
          </a>
        ),
      )}
    </p>
  );
}
