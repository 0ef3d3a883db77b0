/** One character for each byte. */
export function toLatin1(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += 8192) {
    text += String.fromCharCode(...bytes.subarray(start, start + 8192));
  }
  return text;
}

/** Decodes bytes in a charset, or as UTF-8 if the platform does not know that one. */
export function decodeText(bytes: Uint8Array, charset?: string): string {
  try {
    return new TextDecoder(charset).decode(bytes);
  } catch {
    // Expo's decoder knows only UTF-8.
    if (/^(iso-?8859-1|latin1)$/i.test(charset ?? '')) return toLatin1(bytes);
    return utf8Decoder()(bytes, true);
  }
}

const SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
const UNFINISHED = /([\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})?$/;

/** Decodes UTF-8 chunk by chunk. React Native without Expo has no `TextDecoder`. */
export function utf8Decoder(): (chunk: Uint8Array, isLast?: boolean) => string {
  if (typeof TextDecoder !== 'undefined') {
    const decoder = new TextDecoder();
    return (chunk, isLast) => decoder.decode(chunk, { stream: !isLast });
  }
  let held = '';
  let isStart = true;
  return (chunk, isLast) => {
    const bytes = held + toLatin1(chunk);
    held = isLast ? '' : (UNFINISHED.exec(bytes.slice(-3))?.[0] ?? '');
    const text = bytes.slice(0, bytes.length - held.length).replace(SEQUENCE, decodeSequence);
    const hasMark = isStart && text.startsWith('\ufeff');
    isStart &&= text === '';
    return hasMark ? text.slice(1) : text;
  };
}

function decodeSequence(bytes: string): string {
  try {
    return decodeURIComponent(bytes.replace(/./g, (byte) => `%${byte.charCodeAt(0).toString(16)}`));
  } catch {
    return '\ufffd';
  }
}
