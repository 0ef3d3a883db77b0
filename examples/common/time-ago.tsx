import type { ReactNode } from 'react';

const UNITS = [
  ['year', 525_600],
  ['month', 43_800],
  ['day', 1440],
  ['hour', 60],
  ['minute', 1],
] as const;

const relative = new Intl.RelativeTimeFormat('en', { numeric: 'auto' });

function describe(date: Date): string {
  const minutes = (Date.now() - date.getTime()) / 60_000;
  const unit = UNITS.find(([, length]) => minutes >= length);
  return unit ? relative.format(-Math.floor(minutes / unit[1]), unit[0]) : 'just now';
}

export function TimeAgo({ date }: { readonly date: Date }): ReactNode {
  return (
    <time dateTime={date.toISOString()} title={date.toLocaleString()}>
      {describe(date)}
    </time>
  );
}
