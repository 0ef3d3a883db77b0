import { createGraphQLError } from 'graphql-yoga';

type Code = 'UNAUTHENTICATED' | 'FORBIDDEN' | 'NOT_FOUND' | 'CONFLICT' | 'BAD_USER_INPUT';

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
const NIL_UUID = '00000000-0000-0000-0000-000000000000';

/** Fails the request with a message that is fit to show. Yoga masks every other error. */
export function refuse(code: Code, message: string): never {
  // A 401 is what makes a client refresh its token.
  const http = code === 'UNAUTHENTICATED' ? { http: { status: 401 } } : {};
  throw createGraphQLError(message, { extensions: { code, ...http } });
}

/** Says why a write that was limited to its owner's rows found none. */
export function refuseChange(noun: string, existing: object | null): never {
  return existing
    ? refuse('FORBIDDEN', `That ${noun} is not yours.`)
    : refuse('NOT_FOUND', `There is no such ${noun}.`);
}

/** An `ID` may be any text. One that PostgreSQL would refuse becomes one that finds nothing. */
export function asUuid(id: string): string {
  return UUID.test(id) ? id : NIL_UUID;
}

export function withoutLinks(what: string, text: string): string {
  return /https?:\/\//i.test(text)
    ? refuse('BAD_USER_INPUT', `${what} may not contain links.`)
    : text;
}

export function checkedText(what: string, text: string, longest: number, shortest = 1): string {
  const trimmed = text.trim();
  if (trimmed.length < shortest) refuse('BAD_USER_INPUT', `${what} cannot be empty.`);
  if (trimmed.length > longest) {
    refuse('BAD_USER_INPUT', `${what} can have at most ${longest} characters.`);
  }
  // PostgreSQL's text cannot hold it.
  if (trimmed.includes('\0')) refuse('BAD_USER_INPUT', `${what} cannot hold a NUL character.`);
  return trimmed;
}
