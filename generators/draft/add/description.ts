import { resolve } from 'node:path';
import { isScalarType } from 'graphql';
import type { ApiConfig, ApiOptions } from '../../config/api-config.js';
import { apiName, isOpenapiRoot } from '../../config/default-config.js';
import { parseConfig } from '../../config/parse-config.js';
import type { PullOptions, PullSource } from '../../config/pull-source.js';
import type { Options } from '../../config/tenon-config.js';
import { errorAt } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/did-you-mean.js';
import { loadSchema } from '../../graphql/schema/load-schema.js';
import { camelCase, words } from '../../ir/names.js';
import { digest } from '../../pipeline/files/digest.js';
import { projectPath } from '../../pipeline/files/paths.js';
import { AddFailure } from './added.js';
import type { ApiRecord } from './record.js';
import type { Workspace } from './workspace.js';

const SCALARS = [
  [/^(ISO8601)?(DateTime(ISO|Utc|Offset)?|Instant|timestamptz|AWSDateTime)$/i, 'Date'],
  [
    /^(AWS|ISO8601)?(uuid|guid|ur[il]|email(Address)?|html|date|LocalDate(Time)?|cursor|ObjectId|GlobalID|citext)$/i,
    'string',
  ],
] as const;

export interface Download {
  readonly text: string;
  /** It came by introspection, or is an OpenAPI document, so `tenon pull` can fetch it again. */
  readonly isPullable: boolean;
}

export interface SourceRequest {
  /** A URL, a path from the working directory, or a configured API's name. */
  readonly source: string;
  readonly as: string | undefined;
  readonly headers: Readonly<Record<string, string>>;
  /** `path` is the file that will hold it, if that is known. */
  readonly download: (source: PullOptions, path: string | undefined) => Promise<Download>;
}

export interface Description {
  readonly name: string;
  readonly options: ApiOptions;
  /** Absent if the config has this API already. */
  readonly config?: ApiConfig;
  readonly downloaded?: string | undefined;
  readonly notes: readonly string[];
}

function failure(message: string, hint?: string): AddFailure {
  return new AddFailure(errorAt('add/no-description', message, { config: ['apis'] }, hint));
}

export function filesOf(
  api: ApiOptions | undefined,
  { root, inputs }: Workspace,
): readonly string[] {
  if (api === undefined) return [];
  return 'openapi' in api ? [projectPath(root, api.openapi)] : inputs.find(api.graphql);
}

/** Finds or downloads the description, and says which API of the config it is or will be. */
export async function findDescription(
  request: SourceRequest,
  { apis }: Options,
  record: Readonly<Record<string, ApiRecord>>,
  workspace: Workspace,
): Promise<Description> {
  const { source, as } = request;
  const isUrl = /^https?:\/\//i.test(source);
  if (isUrl && !URL.canParse(source)) throw failure('That is not a valid URL.');
  const path = isUrl ? undefined : projectPath(workspace.root, resolve(source));
  const isSame = ({ name, options }: Options['apis'][number]): boolean =>
    path === undefined
      ? options?.pull?.url.split('?')[0] === source.split('?')[0]
      : name === source || filesOf(options, workspace).includes(path);
  const matched = apis.find((api) => isSame(api) && (as ?? api.name) === api.name);
  const name = matched?.name ?? as ?? (path === undefined ? hostName(source) : apiName([path]));
  const known = apis.find((api) => api.name === name)?.options;
  const inUse = failure(
    `The config has an API \`${name}\` with another description.`,
    'Give this one another name with `--as`.',
  );

  if (path !== undefined) {
    if (known && matched) return { name, options: known, notes: [] };
    const file = workspace.inputs.file(path);
    if (!file.exists)
      throw failure(
        `\`${source}\` is no URL, no file and no API of the config.`,
        didYouMean(
          source,
          apis.map((api) => api.name),
        ),
      );
    if (known) throw inUse;
    const text = await workspace.run(
      (context) => context.read(path, { config: ['apis'] })?.text ?? '',
    );
    return described(name, configFor(path, text, workspace), [], workspace);
  }

  const [own, other] = filesOf(known, workspace);
  if (known && !matched && as === undefined && (known.pull || !record[name]?.downloaded))
    throw inUse;
  const headers = { ...(matched && known?.pull?.headers), ...request.headers };
  const { text, isPullable } = await request.download({ url: source, headers }, own);
  const downloaded = digest(text);
  if (known && own !== undefined) {
    const before = workspace.read(own)?.replaceAll('\r\n', '\n');
    if (other !== undefined || 'openapi' in known !== isOpenapiRoot(text)) throw inUse;
    if (before === text.replaceAll('\r\n', '\n'))
      return { name, options: known, downloaded, notes: [] };
    if (
      ![before, workspace.read(own)].some((form) => digest(form ?? '') === record[name]?.downloaded)
    )
      return {
        name,
        options: known,
        notes: [
          `Kept ${own}, which is not as it was downloaded. \`tenon pull ${name}\` replaces it.`,
        ],
      };
    workspace.write(own, text);
    return { name, options: known, downloaded, notes: [] };
  }
  if (known) throw inUse;
  const extension = text.trimStart().startsWith('{')
    ? 'json'
    : isOpenapiRoot(text)
      ? 'yaml'
      : 'graphql';
  const stems = [name, `${name}-api`, `${name}-${downloaded.slice(0, 6)}`].map(
    (stem) => `schema/${stem}.${extension}`,
  );
  const saved = stems.find((one) => (workspace.read(one) ?? text) === text) ?? '';
  workspace.write(saved, text);
  const { pull, variables } = pullSource(name, source, request.headers);
  const notes =
    isPullable && variables.length > 0
      ? [
          `\`tenon pull\` takes ${variables.join(' and ')} from the environment, so that no secret is in the config.`,
        ]
      : [];
  const config = { ...configFor(saved, text, workspace), ...(isPullable && { pull }) };
  return { ...(await described(name, config, notes, workspace)), downloaded };
}

async function described(
  name: string,
  config: ApiConfig,
  notes: readonly string[],
  workspace: Workspace,
): Promise<Description> {
  const parsed = await workspace.run(({ report }) =>
    parseConfig({ apis: { [name]: config } }, report),
  );
  return { name, config, options: parsed?.apis[0]?.options as ApiOptions, notes };
}

/** `api.forge.example` gives `forge`. */
function hostName(url: string): string {
  const label = new URL(url).hostname
    .split('.')
    .slice(0, -1)
    .findLast((part) => /^[a-z]/.test(part) && !/^(api|www|co|com)$/.test(part));
  return camelCase(label ?? 'api');
}

function configFor(path: string, text: string, workspace: Workspace): ApiConfig {
  if (!/\.(graphqls?|gql)$/.test(path) && isOpenapiRoot(text)) return { openapi: path };
  if (!/"__schema"|\b(type|schema)\b[^{]*\{/.test(text))
    throw failure(`\`${path}\` is neither an OpenAPI document nor a GraphQL schema.`);
  const source = workspace.inputs.file(path).source;
  const types = Object.values((source && loadSchema([source]).placed?.schema.getTypeMap()) ?? {});
  const scalars = types
    .filter(isScalarType)
    .flatMap(({ name }) =>
      SCALARS.filter(([pattern]) => pattern.test(name)).map(([, kind]) => [name, kind] as const),
    );
  return { graphql: path, ...(scalars.length > 0 && { scalars: Object.fromEntries(scalars) }) };
}

/** Where to download it again. Each value that may be a secret becomes an environment variable. */
function pullSource(
  api: string,
  source: string,
  given: Readonly<Record<string, string>>,
): { pull: PullSource; variables: string[] } {
  const variables: string[] = [];
  const hidden = (key: string, value: string): string => {
    if (/\$\{\w+\}/.test(value) || /^(format|version|group)$/i.test(key)) return value;
    variables.push(words(`${api} ${key}`).join('_').toUpperCase());
    return `\${${variables.at(-1)}}`;
  };
  const url = source.replace(
    /(?<=[?&])([^=&]+)=([^&]*)/g,
    (_, key: string, value: string) => `${key}=${hidden(key, value)}`,
  );
  const headers = Object.entries(given).map(([key, value]) => [key, hidden(key, value)] as const);
  return {
    pull: headers.length > 0 ? { url, headers: Object.fromEntries(headers) } : url,
    variables,
  };
}
