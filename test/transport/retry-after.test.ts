import { expect, test } from 'vitest';
import { retryAfterMs } from '../../runtime/transport/backoff.js';

test.each([
  ['7', 7000],
  ['0.5', 500],
  ['7, 7', 7000],
  ['-1', 0],
  ['Sun, 06 Nov 2033 08:49:37 GMT', 7000],
  ['Sunday, 06-Nov-33 08:49:37 GMT', 7000],
  ['Sun Nov  6 08:49:37 2033', 7000],
  ['Sun, 06 Nov 2033 09:49:37 +0100', 7000],
  ['2033-11-06T08:49:37Z', 7000],
  [`${Date.UTC(2033, 10, 6, 8, 49, 37) / 1000}`, 7000],
  ['Sun, 06 Nov 1994 08:49:37 GMT', 0],
  ['in 1', undefined],
  ['', undefined],
])('Retry-After: %s', (value, ms) => {
  const headers = new Headers({ 'retry-after': value, date: 'Sun, 06 Nov 2033 08:49:30 GMT' });
  expect(retryAfterMs(headers)).toBe(ms);
});
