import { createNotesClient } from '../generated';
import { Notes } from './notes';

const fetch = async () =>
  Response.json({ data: { notes: [{ id: '1', text: 'From the server', done: true }] } });

export default async function Page() {
  const { notes } = await createNotesClient({ url: 'http://localhost/graphql', fetch }).getNotes();
  return (
    <main>
      <h1>{notes[0]?.text}</h1>
      <Notes />
    </main>
  );
}
