export type Decoded =
  | { readonly text: string }
  /** `before` is the text up to the first bad byte. */
  | { readonly problem: string; readonly before: string };

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

const SNIFFED_BYTES = 512;

/** Decodes a file in any usual encoding, and turns every kind of line end into `\n`. */
export function decodeText(bytes: Uint8Array): Decoded {
  if (isUtf32(bytes)) return { problem: 'it is saved as UTF-32', before: '' };
  const encoding = detectEncoding(bytes);
  let text: string;
  try {
    text = tidy(decodeStrictly(bytes, encoding, false));
  } catch {
    return describeInvalid(bytes, encoding);
  }
  const zero = text.indexOf('\0');
  if (zero === -1) return { text };
  return { problem: 'it holds a zero byte, as binary files do', before: text.slice(0, zero) };
}

/** Decodes with U+FFFD for each bad byte, so that an error can still show the line. */
export function decodeLeniently(bytes: Uint8Array): string {
  return tidy(new TextDecoder(detectEncoding(bytes)).decode(bytes));
}

function tidy(text: string): string {
  return text.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n');
}

function decodeStrictly(bytes: Uint8Array, encoding: Encoding, mayBeCut: boolean): string {
  return new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: mayBeCut });
}

function isUtf32(bytes: Uint8Array): boolean {
  const start = bytes.subarray(0, 4).join();
  return start === '255,254,0,0' || start === '0,0,254,255';
}

function detectEncoding(bytes: Uint8Array): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a byte-order mark, UTF-16 is recognised by the zero byte in each ASCII character.
  const start = bytes.subarray(0, SNIFFED_BYTES);
  const isPaddedAt = (side: number): boolean =>
    start.filter((byte, index) => byte === 0 && index % 2 === side).length > start.length / 4;
  if (isPaddedAt(1) === isPaddedAt(0)) return 'utf-8';
  return isPaddedAt(1) ? 'utf-16le' : 'utf-16be';
}

/** The decoder does not say where it failed, so this bisects for the longest valid start. */
function describeInvalid(bytes: Uint8Array, encoding: Encoding): Decoded {
  let valid = '';
  for (let low = 0, high = bytes.length; low < high;) {
    const middle = (low + high + 1) >> 1;
    try {
      valid = decodeStrictly(bytes.subarray(0, middle), encoding, true);
      low = middle;
    } catch {
      high = middle - 1;
    }
  }
  const name = encoding === 'utf-8' ? 'UTF-8' : 'UTF-16';
  return { problem: `it holds bytes that are not valid ${name}`, before: tidy(valid) };
}
