import type { ReactNode } from 'react';
import type { DessertInput } from '../../../../../generated/apis/bakery/index.js';
import type { Dessert } from '../../../../../generated/index.js';
import { useDraft } from '../../use-draft.js';
import { Picture, PICTURES } from '../picture.js';
import { Form, type FormProps } from './form.js';
import { TextField } from './text-field.js';

interface Props extends FormProps {
  /** Names its draft. */
  readonly subject: string;
  /** The dessert to edit. */
  readonly dessert?: Dessert | undefined;
  /** What the user typed before, in a write that was refused. */
  readonly typed?: Partial<DessertInput>;
  readonly onSave: (values: DessertInput, changes: Partial<DessertInput>) => Promise<unknown>;
}

export function DessertForm({ subject, dessert, typed, onSave, ...form }: Props): ReactNode {
  const { name = '', description = '', image_url } = dessert ?? {};
  const saved = { name, description, imageUrl: image_url ?? PICTURES[0]?.url ?? null };
  const { values, changes, change, forget } = useDraft<DessertInput>(subject, saved, typed);
  return (
    <Form {...form} onSubmit={() => onSave(values, changes)} onDone={forget}>
      <TextField
        label="Name"
        value={values.name}
        onChange={(name) => change({ name })}
        maxLength={60}
      />
      <TextField
        label="Description"
        value={values.description}
        onChange={(description) => change({ description })}
        maxLength={200}
        rows={3}
      />
      <fieldset className="picture-field">
        <legend>Picture</legend>
        {PICTURES.map(({ name, url }) => (
          <label key={url}>
            <Picture url={url} />
            <input
              type="radio"
              name="picture"
              aria-label={name}
              checked={url === values.imageUrl}
              onChange={() => change({ imageUrl: url })}
            />
          </label>
        ))}
      </fieldset>
    </Form>
  );
}
