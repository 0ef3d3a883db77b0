import { useState, type ReactNode } from 'react';
import { ActivityIndicator, Button, ScrollView, Switch, Text, TextInput, View } from 'react-native';
import { useRead, useWrite } from 'tenon-codegen/react';
import { useApp } from './app';
import { explainError } from './explain-error';
import type { ScreenProps } from './routes';
import { GREY, styles } from './styles';
import { UnsentChanges } from './unsent-changes';

export function BookScreen({ route, navigation }: ScreenProps<'Book'>): ReactNode {
  const path = { id: route.params.id };
  const { books } = useApp().repositories;
  // Served from the table, so any book that the list has shown opens offline.
  const read = useRead(books.byId({ path }), { policy: 'cache-and-network' });
  const update = useWrite(books.update);
  const remove = useWrite(books.remove);
  // Apart from the row, so that a refresh cannot overwrite what is being typed.
  const [draft, setDraft] = useState<string>();
  if (draft !== undefined && draft === read.data?.notes) setDraft(undefined);

  async function removeBook(): Promise<void> {
    if (await remove.run({ path })) navigation.popTo('List');
  }

  const book = read.data;
  const failure = update.error ?? remove.error;
  return (
    <ScrollView contentContainerStyle={styles.page} keyboardShouldPersistTaps="handled">
      <UnsentChanges />
      {read.status === 'loading' && <ActivityIndicator />}
      {read.status === 'error' && <Text style={styles.notice}>{explainError(read.error)}</Text>}
      {book && (
        <>
          <Text role="heading" style={styles.title}>
            {book.title}
          </Text>
          <View style={[styles.card, styles.row]}>
            <Text style={styles.grow}>Finished</Text>
            <Switch
              aria-label="Finished"
              value={book.finished ?? false}
              onValueChange={(finished) => void update.run({ path, body: { finished } })}
            />
          </View>
          <TextInput
            style={[styles.input, styles.notes]}
            aria-label="Notes"
            placeholder="Notes"
            placeholderTextColor={GREY}
            multiline
            value={draft ?? book.notes ?? ''}
            onChangeText={setDraft}
          />
          <Button
            title="Save notes"
            disabled={draft === undefined}
            onPress={() => void update.run({ path, body: { notes: draft ?? '' } })}
          />
          <Button title="Remove" color="#b3261e" onPress={() => void removeBook()} />
        </>
      )}
      {failure && <Text role="alert">{explainError(failure)}</Text>}
    </ScrollView>
  );
}
