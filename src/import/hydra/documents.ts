import path from 'node:path';
import type { Document } from '../../model/dataset.js';
import type { ReadOptions } from '../draft.js';
import { enforceSize } from '../limits.js';
import type { Report, Spot } from '../report.js';
import { openText, readHead, readText } from '../text/encoding.js';

/** The summaries and map shapes among a folder's files. Of the rest, tables are warned about. */
export async function readDocuments(
  files: readonly string[],
  report: Report,
  options: Partial<ReadOptions> = {},
): Promise<(Document & Spot)[]> {
  const documents: (Document & Spot)[] = [];
  /** Here `--encoding` is only for a file that is not UTF-8 and declares nothing. */
  async function textOf(file: string, declared = options.encoding): Promise<string> {
    await enforceSize(file, options);
    return readText(await openText(file, report, undefined, declared));
  }
  for (const file of files) {
    const { name: key, ext, base } = path.parse(file);
    const leaveOut = (reason: string): void =>
      report.warn('unknown file', { file: base }, `${reason}, so it is left out.`);
    try {
      if (/^\.xml$/i.test(ext)) {
        const text = await textOf(file, await declaredEncoding(file));
        if (isSummary(text)) documents.push({ kind: 'summary', key, text, file: base });
        else leaveOut('it has no <summary> element');
      } else if (/^\.(geo|topo)?json$/i.test(ext)) {
        const text = await textOf(file);
        if (isShapes(text)) documents.push({ kind: 'shapes', key, text, file: base });
        else leaveOut('it is neither GeoJSON nor TopoJSON');
      } else if (/^(tree|meta|ids)$|fact/i.test(key) && !/^\.md$/i.test(ext)) {
        report.error(
          'unknown header',
          { file: base },
          'no header of a hydra table was found. The file is empty, is not text, or has lost its first line.',
        );
      } else if (/^\.(csv|tsv|xlsx?)$/i.test(ext)) {
        leaveOut('its header is not that of a hydra table');
      }
    } catch (error) {
      report.caught(error);
    }
  }
  return documents;
}

/** Unicode is told from the bytes, so a file that only claims to be in it declares nothing. */
async function declaredEncoding(file: string): Promise<string | undefined> {
  const head = (await readHead(file, 200)).toString('latin1');
  const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)/.exec(head)?.[1];
  return /^(utf|ucs|(us-)?ascii)/i.test(declared ?? '') ? undefined : declared;
}

function isSummary(text: string): boolean {
  return /<summary(?![\w.:-])/i.test(text);
}

function isShapes(text: string): boolean {
  return /"type"\s*:\s*"(FeatureCollection|Topology)"/.test(text);
}
