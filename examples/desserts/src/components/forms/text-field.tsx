import { useLayoutEffect, useRef, type InputHTMLAttributes, type ReactNode } from 'react';

interface Props extends Omit<InputHTMLAttributes<HTMLElement>, 'onChange'> {
  readonly label: string;
  readonly value: string;
  readonly onChange: (value: string) => void;
  /** Makes it a box of several lines. */
  readonly rows?: number;
}

/** A field that must hold more than spaces. */
export function TextField({ label, onChange, ...attributes }: Props): ReactNode {
  const { value, rows, autoFocus } = attributes;
  const Control = rows ? 'textarea' : 'input';
  const control = useRef<HTMLInputElement & HTMLTextAreaElement>(null);
  useLayoutEffect(() => {
    control.current?.setCustomValidity(value.trim() ? '' : 'Please fill in this field.');
  }, [value]);
  useLayoutEffect(() => {
    // Typing goes on at the end of the text.
    if (autoFocus && control.current) control.current.selectionStart = control.current.value.length;
  }, [autoFocus]);
  return (
    <label className="field">
      {label}
      <Control
        {...attributes}
        required
        ref={control}
        onChange={({ target }) => onChange(target.value)}
      />
    </label>
  );
}
