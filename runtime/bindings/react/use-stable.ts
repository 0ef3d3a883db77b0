import { useState } from 'react';

interface Comparable {
  equals(other: this): boolean;
}

/** Returns the same object from render to render, for as long as each new value equals it. */
export function useStable<Value extends Comparable | undefined>(value: Value): Value {
  const [kept, keep] = useState(value);
  if (kept === value || (kept && value && kept.equals(value))) return kept;
  keep(value);
  return value;
}
