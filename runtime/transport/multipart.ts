import { makeBlob } from '../values/blobs.js';

/** One part of a multipart body: its header lines, and then its content. */
export type Part = readonly (string | Blob)[];

export function partHead(name: string, type?: string, filename?: string): string {
  const escape = (text: string): string => text.replace(/["\r\n]/g, encodeURIComponent);
  const file = filename === undefined ? '' : `; filename="${escape(filename)}"`;
  const typeLine = type === undefined ? '' : `Content-Type: ${type.replace(/[\r\n]/g, '')}\r\n`;
  return `Content-Disposition: form-data; name="${escape(name)}"${file}\r\n${typeLine}\r\n`;
}

/**
 * The same parts and seed give the same bytes. A server may compare the bodies of two attempts
 * under one idempotency key, so such a request has that key as its seed.
 */
export function joinMultipart(
  parts: readonly Part[],
  seed: string,
): { content: Blob; boundary: string } {
  let boundary = boundaryOf(seed);
  const isInside = (piece: string | Blob): boolean =>
    typeof piece === 'string' && piece.includes(boundary);
  while (parts.some((part) => part.some(isInside))) boundary = boundaryOf(boundary);
  const pieces = parts.flatMap((part) => [`--${boundary}\r\n`, ...part, '\r\n']);
  return { content: makeBlob([...pieces, `--${boundary}--\r\n`]), boundary };
}

/** A key may be long, or hold characters that a boundary may not. */
function boundaryOf(seed: string): string {
  const words = [0x811c9dc5, 0x2545f491, 0x9e3779b9, 0x7feb352d].map((start) => {
    let word = start;
    for (const character of seed) {
      word = Math.imul(word ^ character.charCodeAt(0), 0x5bd1e995);
      word ^= word >>> 15;
    }
    return (word >>> 0).toString(36);
  });
  return `tenon-${words.join('')}`;
}
