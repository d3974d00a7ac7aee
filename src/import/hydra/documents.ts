import path from 'node:path';
import type { Document } from '../../model/dataset.js';
import type { Report, Spot } from '../report.js';
import { openText, readHead, readText } from '../text/encoding.js';

/**
 * The summaries and map shapes among a folder's files. Of the rest, tables are warned about.
 * `encoding` is that of the files that are not UTF-8 and declare none.
 */
export async function readDocuments(
  files: readonly string[],
  report: Report,
  encoding?: string,
): Promise<(Document & Spot)[]> {
  const documents: (Document & Spot)[] = [];
  for (const file of files) {
    const { name: key, ext, base } = path.parse(file);
    const leaveOut = (reason: string): void =>
      report.warn('unknown file', { file: base }, `${reason}, so it is left out.`);
    try {
      if (/^\.xml$/i.test(ext)) {
        const declared = (await declaredEncoding(file)) ?? encoding;
        const text = await readText(await openText(file, report, undefined, declared));
        if (isSummary(text)) documents.push({ kind: 'summary', key, text, file: base });
        else leaveOut('it has no <summary> element');
      } else if (/^\.(geo|topo)?json$/i.test(ext)) {
        const text = await readText(await openText(file, report, undefined, encoding));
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
