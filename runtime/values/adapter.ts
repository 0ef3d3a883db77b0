/** Converts between your own type and the form that a database or an API holds it in. */
export interface Adapter<Value, Stored> {
  decode(stored: Stored): Value;
  encode(value: Value): Stored;
}

/** The type that an adapter gives to the app. */
export type Adapted<Given> = Given extends { decode(stored: never): infer Value } ? Value : never;
