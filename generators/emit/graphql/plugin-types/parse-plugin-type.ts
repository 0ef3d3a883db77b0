/** A type as the typescript-operations plugin prints it. */
export type PluginType =
  | { readonly kind: 'name' | 'literal'; readonly text: string }
  | { readonly kind: 'array'; readonly item: PluginType }
  | { readonly kind: 'union'; readonly members: readonly PluginType[] }
  | { readonly kind: 'object'; readonly members: readonly PluginMember[] };

export interface PluginMember {
  readonly key: string;
  readonly optional: boolean;
  readonly type: PluginType;
}

const TOKEN = /Record<PropertyKey, never>|Array<|[\w.]+|'\w*'|[^\s,;]/g;

/** Reads the plugin's one-line output, so that the printer can lay it out and import its names. */
export function parsePluginType(text: string): PluginType {
  const tokens = text.match(TOKEN) ?? [];
  let next = 0;
  const unexpected = (): Error => new Error(`Unexpected ${tokens[next] ?? 'end'} in ${text}`);

  function take(token: string): boolean {
    const isThere = tokens[next] === token;
    if (isThere) next++;
    return isThere;
  }

  function closed<Inner>(inner: Inner, token: string): Inner {
    if (!take(token)) throw unexpected();
    return inner;
  }

  function union(): PluginType {
    take('|');
    const first = intersection();
    const members = [first];
    while (take('|')) members.push(intersection());
    if (members.length === 1) return first;
    const flat = members.flatMap((member) => (member.kind === 'union' ? member.members : member));
    return { kind: 'union', members: flat };
  }

  function intersection(): PluginType {
    const first = primary();
    if (!take('&')) return first;
    const rest = intersection();
    if (first.kind !== 'object' || rest.kind !== 'object') throw unexpected();
    return { kind: 'object', members: [...first.members, ...rest.members] };
  }

  function primary(): PluginType {
    if (take('(')) return closed(union(), ')');
    if (take('Array<')) return { kind: 'array', item: closed(union(), '>') };
    if (take('Record<PropertyKey, never>')) return { kind: 'object', members: [] };
    if (take('{')) return object();
    const token = tokens[next] ?? '';
    if (!/^['\w]/.test(token)) throw unexpected();
    next++;
    return token.startsWith("'")
      ? { kind: 'literal', text: token.slice(1, -1) }
      : { kind: 'name', text: token };
  }

  function object(): PluginType {
    const members: PluginMember[] = [];
    while (!take('}')) {
      const key = tokens[next++] ?? '';
      const optional = closed(take('?'), ':');
      members.push({ key, optional, type: union() });
    }
    return { kind: 'object', members };
  }

  // A fragment whose selection applies to none of its possible types comes out as nothing.
  return tokens.length === 0 ? { kind: 'object', members: [] } : union();
}
