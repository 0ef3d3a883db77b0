/** Past these, a document is refused. GitHub's description has 13 million characters. */
export const LIMITS = {
  /** In all the files of one API. */
  characters: 100_000_000,
  files: 50_000,
  /** Lists and mappings inside each other, and schemas inside each other. */
  depth: 256,
  /** Values that the YAML aliases of one file stand for. */
  aliasedValues: 1_000_000,
  /** Members that one schema gets from joining several unions. */
  combinations: 10_000,
  /** Schemas that go into all merges together, each counted as often as it is merged. */
  mergedSchemas: 1_000_000,
} as const;

/** Writes a limit as the docs do. */
export function spellLimit(limit: number): string {
  return String(limit).replace(/\B(?=(\d{3})+$)/g, ',');
}
