import * as z from 'zod/mini';

/** A section that may be written as one string, which `expand` turns into the long form. */
export function withShorthand<Section extends z.ZodMiniType>(
  expand: (text: string) => object,
  section: Section,
): z.ZodMiniType<z.output<Section>> {
  const expanded = z.transform((value: unknown) =>
    typeof value === 'string' ? expand(value) : value,
  );
  return z.pipe(expanded, section as z.ZodMiniType<z.output<Section>>);
}
