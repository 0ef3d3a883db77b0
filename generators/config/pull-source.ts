import * as z from 'zod/mini';
import { section } from './options.js';

/** Where `tenon pull` downloads an API's schema from: a URL, alone or with headers. */
export type PullSource =
  | string
  | {
      readonly url: string;
      /** In the URL and in these values, `${NAME}` is that environment variable. */
      readonly headers?: Readonly<Record<string, string | undefined>>;
    };

export const pullSource = z.pipe(
  z.transform((value: unknown) => (typeof value === 'string' ? { url: value } : value)),
  section({
    url: z.string().check(z.regex(/^(https?:\/\/|\$\{)/i, 'an http or https URL')),
    headers: z._default(z.record(z.string(), z.optional(z.string())), {}),
  }),
);

export type PullOptions = z.output<typeof pullSource>;
