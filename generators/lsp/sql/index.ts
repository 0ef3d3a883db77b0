import type * as lsp from 'vscode-languageserver';
import { lowerFirst } from '../../ir/names.js';
import type { SourceFile } from '../../ir/source.js';
import { keyOfFile } from '../../sql/queries/query-file.js';
import type { SourceStatement } from '../../sql/text/source-statement.js';
import { splitScript, type LabelledQuery, type Script } from '../../sql/text/split-script.js';
import { codeBlock, markdown, type Language } from '../language.js';
import type { Snapshot } from '../project/snapshot.js';
import { findMentions, isMentionedAt } from '../script-mentions.js';
import { complete } from './completion.js';
import { describeName } from './hover.js';
import { schemaOf } from './load-schema.js';
import { outline } from './outline.js';
import { signatureText } from './print-types.js';
import { namesIn, placeKey, type Meaning, type Name } from './resolve.js';
import type { Schema } from './schema.js';
import { labelSpan, spanAt, statementsOf } from './statements.js';

export async function sqlLanguage(
  file: SourceFile,
  snapshot: Snapshot,
): Promise<Language | undefined> {
  const schema = await schemaOf(snapshot);
  if (schema === undefined) return undefined;
  if (pathsOf(schema).includes(file.path)) return new SqlFile(file, schema, snapshot);
  // Any other file may call a statement, or be the config and name one.
  return {
    definition: (offset) =>
      schema.sql.scripts.flatMap(({ file: { path }, queries }) =>
        queries
          .filter(({ label }) => isMentionedAt(file, offset, keyOfFile(path), lowerFirst(label)))
          .map(({ at }) => snapshot.locationOf(at)),
      ),
  };
}

function pathsOf({ sql: { scripts, migrations, input } }: Schema): string[] {
  const files = [...scripts, ...input.external].map(({ file }) => file.path);
  return [...new Set([...files, ...migrations.paths])];
}

class SqlFile implements Language {
  readonly #script: Script;
  readonly #schema: Schema;
  readonly #snapshot: Snapshot;

  constructor(file: SourceFile, schema: Schema, snapshot: Snapshot) {
    this.#script = splitScript(file, schema.dialect);
    this.#schema = schema;
    this.#snapshot = snapshot;
  }

  completion(offset: number): lsp.CompletionItem[] {
    return complete(this.#script.file, offset, this.#schema, this.#snapshot);
  }

  outline(): lsp.DocumentSymbol[] {
    return outline(this.#script, this.#snapshot);
  }

  async hover(offset: number): Promise<lsp.Hover | undefined> {
    const { file } = this.#script;
    const label = this.#labelAt(offset);
    if (label !== undefined) {
      const contents = this.#signature(label);
      return contents && { contents, range: this.#snapshot.range(file, labelSpan(label, file)) };
    }
    const { name, statement } = this.#nameAt(offset) ?? {};
    if (name === undefined || statement === undefined) return undefined;
    const contents = await describeName(name, statement, this.#script, this.#schema);
    return contents && { contents, range: this.#snapshot.range(file, name.token) };
  }

  definition(offset: number): lsp.Location[] {
    const { name, statement } = this.#nameAt(offset) ?? {};
    let at = name?.meaning.at ?? this.#labelAt(offset)?.at;
    // From where an alias is given, the way leads on to its table.
    if (name?.meaning.kind === 'alias' && statement && isDeclaration(name, statement)) {
      at = this.#schema.byId(name.meaning.table)?.at ?? at;
    }
    return at ? [this.#snapshot.locationOf(at)] : [];
  }

  references(offset: number, withDeclaration: boolean): lsp.Location[] {
    const label = this.#labelAt(offset);
    if (label !== undefined) {
      const key = keyOfFile(this.#script.file.path);
      const calls = findMentions(key, [lowerFirst(label.label)], this.#snapshot);
      return withDeclaration ? [this.#snapshot.locationOf(label.at), ...calls] : calls;
    }
    const meaning = this.#nameAt(offset)?.name.meaning;
    return meaning
      ? pathsOf(this.#schema).flatMap((path) => this.#uses(meaning, path, withDeclaration))
      : [];
  }

  #uses({ key, name }: Meaning, path: string, withDeclaration: boolean): lsp.Location[] {
    const file = this.#snapshot.checked.inputs.file(path).source;
    const mayHave = (text: string): boolean =>
      text.toLowerCase().includes(name.toLowerCase().split('"')[0] ?? '');
    if (file === undefined || !mayHave(file.text)) return [];
    return statementsOf(splitScript(file, this.#schema.dialect))
      .filter(({ start, end }) => mayHave(file.text.slice(start, end)))
      .flatMap((statement) =>
        namesIn(statement, this.#schema).filter(
          (one) => one.meaning.key === key && (withDeclaration || !isDeclaration(one, statement)),
        ),
      )
      .sort((a, b) => a.token.start - b.token.start)
      .map(({ token }) => this.#snapshot.location(file, token));
  }

  #signature({ label, at }: LabelledQuery): lsp.MarkupContent | undefined {
    const { queryFiles, schemaDatabase } = this.#schema.sql;
    const file = queryFiles.find(({ path }) => path === at.path);
    const query = file?.queries.find(({ method }) => method === lowerFirst(label));
    if (file === undefined || query === undefined) return undefined;
    const signature = signatureText(file, query, schemaDatabase.tables);
    return markdown(codeBlock('typescript', signature), query.description);
  }

  #labelAt(offset: number): LabelledQuery | undefined {
    const { file, queries } = this.#script;
    return spanAt(queries, offset, (query) => labelSpan(query, file));
  }

  #nameAt(offset: number): { name: Name; statement: SourceStatement } | undefined {
    const statement = spanAt(statementsOf(this.#script), offset, (one) => one);
    const name =
      statement && spanAt(namesIn(statement, this.#schema), offset, ({ token }) => token);
    return name && { name, statement };
  }
}

function isDeclaration({ token, meaning: { at } }: Name, { locate }: SourceStatement): boolean {
  return at !== undefined && placeKey(at) === placeKey(locate(token.start));
}
