import { useState } from 'react';

interface Comparable {
  equals(other: this): boolean;
}

/** The value of an earlier render, for as long as the new one equals it. */
export function useStable<Value extends Comparable | undefined>(value: Value): Value {
  const [kept, keep] = useState(value);
  if (kept === value || (kept && value && kept.equals(value))) return kept;
  keep(value);
  return value;
}
