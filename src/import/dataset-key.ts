import path from 'node:path';

/** A name in the characters that the key of a subject, a topic or a dataset may have. */
export function keyForName(name: string): string {
  return (
    name
      .normalize()
      .replace(/[^\p{L}\p{N}_.-]+/gu, '_')
      .replace(/^[.-]+/, '') || 'data'
  );
}

/** A dataset's key, made from the name of its file or folder. */
export function keyForFile(file: string): string {
  return keyForName(
    path.basename(path.resolve(file)).replace(/\.[a-z][a-z\d-]{0,8}(\.gz|\.zip)?$/i, ''),
  );
}
