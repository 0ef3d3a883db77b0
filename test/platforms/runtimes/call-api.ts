import { createNotesClient } from './generated/index.ts';

export async function callApi(url: string): Promise<unknown> {
  let token = 'stale';
  const auth = { getToken: () => token, refreshToken: async () => (token = 'fresh') };
  return (await createNotesClient({ url, auth }).getNotes()).notes;
}
