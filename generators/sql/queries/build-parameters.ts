import { errorAt, warningAt } from '../../diagnostics/diagnostic.js';
import type { Parameter } from '../../ir/database.js';
import type { Position } from '../../ir/source.js';
import { weighUses, type Use } from '../infer/parameter-uses.js';
import { UNKNOWN } from '../infer/value-types.js';
import type { DescribedParameter, Report } from '../schema-database.js';
import type { Placeholder } from '../text/placeholders.js';
import type { Overrides } from './overrides.js';
import { uniqueKeys } from './row-keys.js';

/** A placeholder, with what inference found about it. */
export interface Occurrence {
  readonly placeholder: Placeholder;
  readonly at: Position;
  /** Absent when inference does not support the statement. That is reported elsewhere. */
  readonly uses: readonly Use[] | undefined;
  readonly described?: DescribedParameter | undefined;
}

/** One parameter for each identity, in the order in which they first appear. */
export function buildParameters(
  occurrences: readonly Occurrence[],
  overrides: Overrides,
  camelCase: boolean,
  report: Report,
): Map<string, Parameter> {
  const groups = new Map<string, [Occurrence, ...Occurrence[]]>();
  for (const occurrence of occurrences) {
    const { identity } = occurrence.placeholder;
    if (groups.get(identity)?.push(occurrence) === undefined) groups.set(identity, [occurrence]);
  }
  const weighed = [...groups.values()].map((group) => ({
    group,
    guess: weighUses(group.flatMap(({ uses }) => uses ?? [])),
  }));
  const keys = uniqueKeys(
    weighed.map(({ group: [{ placeholder, described }], guess }) => ({
      name: placeholder.name ?? described?.name ?? guess.name ?? 'value',
      chosen: placeholder.name !== undefined,
    })),
    camelCase,
  );

  const parameters = new Map<string, Parameter>();
  weighed.forEach(({ group, guess }, index) => {
    const [{ placeholder, at, uses, described }] = group;
    const key = keys[index] ?? '';
    const list = group.some((one) => one.placeholder.list !== undefined);
    const uneven = group.filter((one) => !one.placeholder.whole);
    const other = uneven.find((one) => !one.placeholder.list !== !uneven[0]?.placeholder.list);
    if (other !== undefined) {
      const message = `\`${key}\` is used both as a list and as one value.`;
      const related = [{ message: 'Its first use is here.', at }];
      report(
        errorAt('sql/list-parameter', message, other.at, 'Give each use its own name.', related),
      );
    }
    const type = described?.type ?? guess.type ?? UNKNOWN;
    const override = overrides.of('param', key, type, list);
    const isUntyped =
      !described &&
      (guess.type === undefined || (type.kind === 'unknown' && guess.unknownCause !== undefined));
    if (isUntyped && override === undefined && uses !== undefined) {
      const message = `Nothing here gives the parameter \`${key}\` a type, so it takes any value.`;
      const hint = `Give it one in a comment above the statement, such as \`-- @param ${key}: string\`.`;
      report(warningAt('sql/untyped-parameter', message, at, hint));
    }
    const nullable =
      guess.nullable || isUntyped || group.some((one) => one.placeholder.nullable === true);
    const typed = override ?? { type, nullable };
    parameters.set(placeholder.identity, {
      key,
      type: typed.type,
      nullable: typed.nullable && !list,
      list,
      ...(list && group.some((one) => one.placeholder.whole === 'null') && { optional: true }),
    });
  });
  return parameters;
}
