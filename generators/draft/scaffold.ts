import { errorAt } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/did-you-mean.js';
import { caseless } from '../ir/names.js';
import type { Draft, Scaffolding } from './edit/draft.js';

export interface ScaffoldRequest {
  /** If absent, the kind is inferred from the name. */
  readonly kind: 'repository' | 'model' | undefined;
  /** If absent, every repository is scaffolded, and every model that has no table. */
  readonly name: string | undefined;
}

/** What `tenon scaffold` would write. ts-morph and the SQL engine are loaded only when needed. */
export async function planScaffold(
  { kind, name }: ScaffoldRequest,
  scaffolding: Scaffolding,
): Promise<Draft> {
  const all = Object.keys(scaffolding.options.app?.repositories ?? {});
  const isMeant = (one: string): boolean =>
    name === undefined || one === name || (kind !== undefined && caseless(one) === caseless(name));
  const repositories = kind === 'model' ? [] : all.filter(isMeant);
  const drafts: Draft[] = [];
  if (repositories.length > 0) {
    const { scaffoldRepository } = await import('./edit/scaffold-repository.js');
    drafts.push(...repositories.map((one) => scaffoldRepository(one, scaffolding)));
  } else if (kind === 'repository' && name !== undefined) {
    const hint = didYouMean(name, all) ?? 'Add it under `repositories` first.';
    const message = `The config has no repository \`${name}\`.`;
    scaffolding.context.report(
      errorAt('scaffold/unknown-name', message, { config: ['repositories'], onKey: true }, hint),
    );
  }
  if (kind !== 'repository' && (name === undefined || repositories.length === 0)) {
    const { scaffoldModels } = await import('./scaffold-models.js');
    drafts.push(await scaffoldModels(name === undefined ? undefined : [name], scaffolding));
  }
  return {
    edits: drafts.flatMap(({ edits }) => edits),
    advice: drafts.flatMap(({ advice }) => advice),
  };
}
