/** An object with a property for each of `sources`, each made when it is first used. */
export function lazyParts<Source, Part>(
  sources: Readonly<Record<string, Source>>,
  make: (source: Source, name: string) => Part,
): Readonly<Record<string, Part>> {
  const parts = {};
  for (const [name, source] of Object.entries(sources)) {
    let part: Part | undefined;
    Object.defineProperty(parts, name, {
      enumerable: true,
      get: () => (part ??= make(source, name)),
    });
  }
  return parts;
}
