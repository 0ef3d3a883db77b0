import { createContext, useContext } from 'react';
import type { User } from '../../../generated/index.js';

export const UserContext = createContext<User | undefined>(undefined);

/** Who is signed in, in this tab or any other. */
export function useUser(): User | undefined {
  return useContext(UserContext);
}
