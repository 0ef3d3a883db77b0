import { Text } from 'react-native';
import { createAppContext, useQuery, useRead } from 'tenon-codegen/react';
import type { TenonApp } from './generated';
import { openApp } from './open-app';

const { AppProvider, useApp } = createAppContext<TenonApp>();

function Notes() {
  const { repositories, db } = useApp();
  const { data, status } = useRead(repositories.notes.list());
  const open = useQuery(db.noteQueries.selectOpen()).data;
  return <Text>{`${data?.notes[0]?.text ?? status}, ${open?.length} open`}</Text>;
}

export function App() {
  return (
    <AppProvider open={openApp} fallback={<Text>Opening</Text>}>
      <Notes />
    </AppProvider>
  );
}
