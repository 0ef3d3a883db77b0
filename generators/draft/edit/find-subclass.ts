import { Node, Project, SyntaxKind, type ClassDeclaration, type SourceFile } from 'ts-morph';
import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { positionFinder } from '../../ir/position-finder.js';

/** Parses a script so that the tree's offsets match `text`, even if it has a byte-order mark. */
export function parseScript(path: string, text: string): SourceFile {
  const project = new Project({ useInMemoryFileSystem: true, skipLoadingLibFiles: true });
  return project.createSourceFile(
    path.endsWith('x') ? 'user.tsx' : 'user.ts',
    text.replace(/^\uFEFF/, ' '),
  );
}

/** The script's first syntax error. There is no safe place to add text to a file that has one. */
export function syntaxError(path: string, script: SourceFile): Diagnostic | undefined {
  const [first] = script.getProject().getProgram().getSyntacticDiagnostics(script);
  if (first === undefined) return undefined;
  const cause = first.getMessageText();
  const at = positionFinder({ path, text: script.getFullText() })(first.getStart());
  const message = `This file does not parse: ${typeof cause === 'string' ? cause : cause.getMessageText()}`;
  return errorAt('scaffold/syntax', message, at, 'Fix it, and run this again.');
}

/** The name under which a script imports `exported`, if it does. */
export function importedAs(script: SourceFile, exported: string): string | undefined {
  const specifier = script
    .getImportDeclarations()
    .flatMap((declaration) => (declaration.isTypeOnly() ? [] : declaration.getNamedImports()))
    .find((one) => one.getName() === exported && !one.isTypeOnly());
  return specifier && (specifier.getAliasNode()?.getText() ?? exported);
}

/** Finds the class that extends the generated one, under whatever names the user gave them. */
export function findSubclass(
  script: SourceFile,
  exported: string,
): { subclass: ClassDeclaration; base: string } | undefined {
  for (const subclass of script.getClasses()) {
    const base = subclass.getExtends()?.getExpression();
    const isQualified = Node.isPropertyAccessExpression(base) && base.getName() === exported;
    if (base && (isQualified || base.getText() === importedAs(script, exported))) {
      return { subclass, base: base.getText() };
    }
  }
  return undefined;
}

export function mentions(script: SourceFile, name: string): boolean {
  return script.getDescendantsOfKind(SyntaxKind.Identifier).some((node) => node.getText() === name);
}

/** Methods, properties and accessors alike, without the quotes that a name may have. */
export function memberNames(subclass: ClassDeclaration): string[] {
  return subclass
    .getInstanceMembers()
    .map((member) => member.getName().replace(/^['"]|['"]$/g, ''));
}
