import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Dialog } from '../../parts/dialog.js';
import { Problem } from '../../parts/failure.js';
import { Menu } from '../../parts/menu.js';
import { usePage } from '../../shell/page.js';
import type { Picture } from './compose.js';

export function SaveImage({ picture }: { picture: Picture }): JSX.Element {
  const { address, words, site } = usePage();
  const [error, setError] = useState<Error | null>(null);

  async function save(format: 'png' | 'svg'): Promise<void> {
    try {
      const { saveImage } = await import('./file.js');
      await saveImage(picture, { lang: address.lang, words, siteName: site.name }, format);
    } catch (cause) {
      setError(cause instanceof Error ? cause : new Error(String(cause)));
    }
  }

  return (
    <div class="screen-only">
      <Menu icon="image" label={words.saveImage}>
        {(['png', 'svg'] as const).map((format) => (
          <button key={format} type="button" onClick={() => void save(format)}>
            {format.toUpperCase()}
          </button>
        ))}
      </Menu>
      {error && (
        <Dialog title={words.downloadFailed} onClose={() => setError(null)}>
          <Problem error={error} />
        </Dialog>
      )}
    </div>
  );
}
