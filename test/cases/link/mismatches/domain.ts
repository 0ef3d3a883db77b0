export interface Slice {
  name: string;
  weight: boolean;
  plate: string;
}

export type Flavour = 'sweet' | 'sour';
