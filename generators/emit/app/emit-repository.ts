import type { Entry, Model, Repository } from '../../ir/app.js';
import { camelCase, pascalCase, toIdentifier } from '../../ir/names.js';
import {
  array,
  code,
  declared,
  docComment,
  globalName,
  identifier,
  importedType,
  literal,
  nothing,
  paragraphs,
  parentheses,
  runtimeType,
  typeKey,
  union,
  type Code,
  type CodeFile,
} from '../printer/index.js';
import { picked } from './emit-model.js';
import { entrySpec } from './entry-spec.js';
import {
  APP_PATH,
  apiType,
  databaseType,
  modelType,
  nameClaimer,
  repositoryName,
  repositoryPath,
} from './paths.js';
import { TreePrinter, type SharedNames } from './tree-printer.js';

/** The name under which a repository's file exports the entries that the outbox sends. */
export function queuedName(repository: string): string {
  return toIdentifier(`${camelCase(repository)}Queued`);
}

export function isQueued(entry: Entry): boolean {
  return entry.kind === 'write' && entry.offline;
}

export function emitRepository(
  { name, entries }: Repository,
  models: ReadonlyMap<string, Model>,
  shared: SharedNames,
  sources: readonly string[],
): CodeFile {
  const className = repositoryName(name);
  const dataName = (entry: Entry): string => `${pascalCase(name)}${pascalCase(entry.name)}Data`;
  const specName = (entry: Entry): string => toIdentifier(`${camelCase(entry.name)}Entry`);
  const claim = nameClaimer([
    className,
    queuedName(name),
    ...entries.map(dataName),
    ...entries.map(specName),
  ]);
  const declarations = entries.flatMap((entry) => {
    const trees = new TreePrinter(entry, models, claim, shared);
    const type = dataType(entry, trees);
    const live = entry.kind === 'read' ? entry.live : undefined;
    const stream = live && new TreePrinter(live.stream, models, claim, shared);
    const spec = entrySpec(name, entry, trees, models, stream);
    return [
      code`${docComment(`What \`${name}.${entry.name}\` gives.`)}export type ${declared(dataName(entry))} = ${type};`,
      ...trees.declarations,
      ...trees.aliases(),
      ...(stream?.declarations ?? []),
      code`const ${declared(specName(entry))}: ${runtimeType(entry.kind === 'read' ? 'ReadSpec' : 'WriteSpec')} = ${spec};`,
    ];
  });
  const queued = entries.filter(isQueued).map((entry) => identifier(specName(entry)));
  const context = importedType({ generated: APP_PATH }, 'RepositoryContext');
  const methods = entries.map((entry) =>
    method(entry, identifier(specName(entry)), identifier(dataName(entry)), models),
  );
  return {
    path: repositoryPath(name),
    sources,
    body: paragraphs([
      ...declarations,
      queued.length === 0
        ? nothing
        : code`
            /** The writes that the outbox sends. */
            export const ${declared(queuedName(name))}: readonly ${runtimeType('WriteSpec')}[] = ${array(queued)};
          `,
      code`
        /** Extend it to add methods of your own, and pass the subclass to \`createApp\`. */
        export class ${declared(className)} {
          ${paragraphs([
            code`
              protected readonly context: ${context};

              constructor(context: ${context}) {
                this.context = context;
              }
            `,
            ...methods,
          ])}
        }
      `,
    ]),
  };
}

function dataType(entry: Entry, trees: TreePrinter): Code {
  if (entry.kind === 'read' && entry.query) {
    const { file, method: name, single } = entry.query;
    const returned = globalName('ReturnType');
    const query = code`${returned}<${databaseType()}[${literal(file)}][${literal(name)}]>`;
    return code`${globalName('Awaited')}<${returned}<${query}[${literal(single ? 'oneOrNull' : 'all')}]>>`;
  }
  return entry.result.kind === 'plain'
    ? apiType(entry.api, entry.resultType)
    : union(trees.type(entry.result));
}

function method(entry: Entry, spec: Code, data: Code, models: ReadonlyMap<string, Model>): Code {
  const given = (entry.kind === 'write' && entry.optimistic[0]?.given) || [];
  const args = code`args: ${apiType(entry.api, entry.argumentsType)}${entry.needsArguments || given.length > 0 ? nothing : code` = {}`}`;
  const promise = globalName('Promise');
  let parameters = [args];
  let result: Code;
  let body: Code;
  if (entry.kind === 'read') {
    result = code`${runtimeType((entry.paging ?? entry.sync) ? 'PagedRead' : 'Read')}<${data}>`;
    body = code`this.context.read(${spec}, args)`;
  } else if (!entry.offline) {
    parameters = [args, code`options?: ${runtimeType('CallOptions')}`];
    result = code`${promise}<${data}>`;
    body = code`this.context.write(${spec}, args, options)`;
  } else {
    const { model = '', temporaryKey, values = [], creates, each } = entry.optimistic[0] ?? {};
    const known = [...values.map(({ key }) => key), ...given];
    const keys = models.get(model)?.key ?? [];
    const key =
      temporaryKey === undefined || each
        ? undefined
        : (keys.find((column) => !known.includes(column)) ?? keys[0]);
    const keyType =
      key === undefined
        ? nothing
        : code`, ${globalName('NonNullable')}<${modelType(model)}[${literal(key)}]>`;
    if (given.length > 0)
      parameters = [args, code`{ values }: { readonly values: ${picked('Pick', model, given)} }`];
    const queued =
      creates && !each
        ? code`${runtimeType('QueuedCreate')}<${data}${key === undefined ? code`, undefined` : keyType}, ${modelType(model)}>`
        : code`${runtimeType('Queued')}<${data}${keyType}>`;
    result = code`${promise}<${queued}>`;
    body = code`this.context.enqueue(${spec}, args${given.length > 0 ? code`, values` : nothing})`;
  }
  const summary = `${entry.kind === 'read' ? 'Reads' : entry.offline ? 'Queues' : 'Sends'} \`${entry.api}.${entry.operation}\`.`;
  return code`
    ${docComment(entry.description ?? summary)}${typeKey(entry.name)}${parentheses(parameters)}: ${result} {
      return ${body};
    }
  `;
}
