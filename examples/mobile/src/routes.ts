import type { NativeStackScreenProps } from '@react-navigation/native-stack';

export type Routes = { List: undefined; Book: { id: string } };

export type ScreenProps<Name extends keyof Routes> = NativeStackScreenProps<Routes, Name>;
