import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useWrite } from 'tenon-codegen/react';
import type { DessertInput } from '../../../../generated/apis/bakery/index.js';
import type { Dessert } from '../../../../generated/index.js';
import { formValues } from '../form-values.js';
import { Picture, PICTURES } from './picture.js';
import { Problem } from './problem.js';

interface Props {
  readonly title: string;
  readonly dessert?: Dessert;
  readonly onSave: (input: DessertInput) => Promise<void>;
}

export function DessertForm({ title, dessert, onSave }: Props): ReactNode {
  const save = useWrite(onSave);
  const chosen = dessert?.image_url ?? PICTURES[0]?.url;
  return (
    <form
      className="panel wide"
      onSubmit={(event) => {
        const value = formValues(event);
        void save.run({
          name: value('name'),
          description: value('description'),
          imageUrl: value('picture'),
        });
      }}
    >
      <title>{title}</title>
      <h1>{title}</h1>
      <label className="field">
        Name
        <input name="name" defaultValue={dessert?.name} required maxLength={60} />
      </label>
      <label className="field">
        Description
        <textarea
          name="description"
          defaultValue={dessert?.description}
          required
          maxLength={200}
          rows={3}
        />
      </label>
      <fieldset className="picture-field">
        <legend>Picture</legend>
        {PICTURES.map(({ name, url }) => (
          <label key={url}>
            <Picture url={url} />
            <input
              type="radio"
              name="picture"
              value={url}
              aria-label={name}
              defaultChecked={url === chosen}
            />
          </label>
        ))}
      </fieldset>
      <Problem error={save.error} />
      <div className="row">
        <button className="button primary" disabled={save.status === 'pending'}>
          Save
        </button>
        <Link className="button" to={dessert ? `/desserts/${dessert.id}` : '/'}>
          Cancel
        </Link>
      </div>
    </form>
  );
}
