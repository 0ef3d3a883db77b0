export interface Link {
  name: string;
}

export interface Place {
  city: string;
  post_code?: string;
}

export interface Profile {
  readonly id: number;
  readonly name: string;
  readonly born: Date | null;
  readonly wage: Cents;
  readonly address: Place | null;
  readonly nickname?: string;
}

export class Cents {
  readonly count: number;

  constructor(count: number) {
    this.count = count;
  }
}

export const money = {
  decode: (text: string) => new Cents(Math.round(Number(text) * 100)),
  encode: ({ count }: Cents) => (count / 100).toFixed(2),
};

export const fullName = (first: string, last: string) => `${first} ${last}`;
export const slug = ({ id }: { id: string }) => `post-${id}`;
