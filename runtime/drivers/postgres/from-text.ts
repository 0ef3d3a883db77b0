import { keepMicroseconds } from '../../database/microseconds.js';

/** Reads one value from PostgreSQL's text format. */
export type Parser = (text: string) => unknown;

const TIMESTAMP =
  /^(\d{4,})-(\d\d)-(\d\d) (\d\d):(\d\d):(\d\d)(?:\.(\d{1,3})\d*)?(?:([+-])(\d\d)(?::(\d\d))?(?::(\d\d))?)?( BC)?$/;
const FOUR_CENTURIES_MS = 146_097 * 86_400_000;

/**
 * A timestamp without a zone is read as UTC. One that no `Date` can hold stays text, which the
 * decoder then rejects.
 */
export function parseTimestamp(text: string): Date | string {
  const date = parseToMilliseconds(text);
  return typeof date === 'string' ? date : keepMicroseconds(date, text);
}

function parseToMilliseconds(text: string): Date | string {
  // `Date` parses the usual form, `2024-05-01 10:00:00.123+02`, much faster by itself.
  const isUsual = text[4] === '-' && text[0] !== '0' && /[+-]/.test(text.charAt(text.length - 3));
  if (isUsual) return new Date(`${text.slice(0, 10)}T${text.slice(11)}:00`);
  const parts = TIMESTAMP.exec(text);
  if (!parts) return text;
  const part = (index: number): number => Number(parts[index] ?? 0);
  const year = parts[12] ? 1 - part(1) : part(1);
  // `Date.UTC` reads the years 0 to 99 as 1900 to 1999, so shift them by the calendar's 400-year
  // cycle.
  const cycles = year >= 0 && year < 100 ? 1 : 0;
  const local = Date.UTC(year + cycles * 400, part(2) - 1, part(3), part(4), part(5), part(6));
  const milliseconds = Number(parts[7]?.padEnd(3, '0') ?? 0);
  const offset = (part(9) * 3600 + part(10) * 60 + part(11)) * (parts[8] === '-' ? -1000 : 1000);
  const date = new Date(local - cycles * FOUR_CENTURIES_MS + milliseconds - offset);
  return Number.isNaN(date.getTime()) ? text : date;
}

export function parseBytea(text: string): Uint8Array {
  if (!text.startsWith('\\x')) {
    // The server's `bytea_output` is `escape`.
    return Uint8Array.from(text.match(/\\\d{3}|\\\\|[^]/g) ?? [], (piece) =>
      piece.length === 4 ? parseInt(piece.slice(1), 8) : piece.charCodeAt(0),
    );
  }
  const bytes = new Uint8Array(text.length / 2 - 1);
  for (let index = 0, at = 2; index < bytes.length; index++, at += 2) {
    bytes[index] = (hexDigit(text.charCodeAt(at)) << 4) | hexDigit(text.charCodeAt(at + 1));
  }
  return bytes;
}

function hexDigit(code: number): number {
  return (code & 15) + (code >> 6) * 9;
}

/** Reads arrays of any depth. Without `parseItem`, items stay text. */
export function arrayParser(parseItem: Parser | null, delimiter = ','): Parser {
  return (text) => {
    // Bounds that do not start at 1 come first, as in `[0:1]={a,b}`.
    let at = text.indexOf('{');

    function readItem(): unknown {
      if (text[at] === '{') return readArray();
      const start = at;
      let item: string;
      if (text[at] === '"') {
        for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === '\\') at++;
        item = text.slice(start + 1, at++).replace(/\\([^])/g, '$1');
      } else {
        while (at < text.length && text[at] !== delimiter && text[at] !== '}') at++;
        item = text.slice(start, at);
        if (item === 'NULL') return null;
      }
      return parseItem ? parseItem(item) : item;
    }

    function readArray(): unknown[] {
      const items: unknown[] = [];
      for (at++; at < text.length && text[at] !== '}';) {
        items.push(readItem());
        if (text[at] === delimiter) at++;
      }
      at++;
      return items;
    }

    return at < 0 ? text : readArray();
  };
}
