import type { SubmitEvent } from 'react';

/** Keeps the browser from sending the form, and gives a function that reads its fields. */
export function formValues(event: SubmitEvent<HTMLFormElement>): (name: string) => string {
  event.preventDefault();
  const values = new FormData(event.currentTarget);
  return (name) => String(values.get(name) ?? '');
}
