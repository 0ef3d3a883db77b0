import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import {
  ActivityIndicator,
  Button,
  FlatList,
  Pressable,
  Text,
  TextInput,
  View,
} from 'react-native';
import { useOutbox, useRead, useWrite } from 'tenon-codegen/react';
import { rowKey, writesTo } from 'tenon-codegen/runtime';
import { useApp } from './app';
import { explainError } from './explain-error';
import type { ScreenProps } from './routes';
import { GREY, styles } from './styles';
import { UnsentChanges } from './unsent-changes';

export function ListScreen({ navigation }: ScreenProps<'List'>): ReactNode {
  const { repositories, outbox } = useApp();
  const list = useRead(repositories.books.list(), { policy: 'cache-and-network' });
  const { pending } = useOutbox(outbox);
  // Once the outbox has emptied, the server is back.
  const isSending = pending.length > 0;
  const retry = useEffectEvent(() => !isSending && list.error && list.refresh());
  useEffect(() => void retry(), [isSending]);

  const header = (
    <View style={styles.stack}>
      <NewBook />
      <UnsentChanges />
      {list.error && (
        <View style={styles.row} role="status">
          <Text style={[styles.muted, styles.grow]}>{explainError(list.error)}</Text>
          <Button title="Try again" onPress={() => void list.refresh()} />
        </View>
      )}
      {list.status === 'loading' && <ActivityIndicator />}
      {list.data?.length === 0 && <Text style={styles.notice}>No books yet.</Text>}
    </View>
  );
  return (
    <FlatList
      contentContainerStyle={styles.page}
      keyboardShouldPersistTaps="handled"
      ListHeaderComponent={header}
      data={list.data}
      extraData={pending}
      // Unlike `id`, this stays the same when the server's key replaces a temporary one.
      keyExtractor={(book) => rowKey(book) ?? book.id}
      refreshing={list.fetching}
      onRefresh={() => void list.refresh()}
      renderItem={({ item: book }) => (
        <Pressable
          role="link"
          style={styles.card}
          onPress={() => navigation.navigate('Book', { id: book.id })}
        >
          <Text style={styles.title}>{book.title}</Text>
          <Text style={styles.muted}>
            {book.finished ? 'Finished' : 'To read'}
            {writesTo(pending, 'Book', book).length > 0 && ' · not sent yet'}
          </Text>
        </Pressable>
      )}
    />
  );
}

function NewBook(): ReactNode {
  const create = useWrite(useApp().repositories.books.create);
  const [typed, setTyped] = useState('');
  const title = typed.trim();
  const canAdd = title !== '' && create.status !== 'pending';

  async function add(): Promise<void> {
    if (!canAdd) return;
    // This resolves once the write is in the outbox, whether or not there is a network.
    if (await create.run({ body: { title } })) setTyped((now) => (now === typed ? '' : now));
  }

  return (
    <>
      <View style={styles.row}>
        <TextInput
          style={[styles.input, styles.grow]}
          aria-label="Title"
          placeholder="A book to read"
          placeholderTextColor={GREY}
          value={typed}
          onChangeText={setTyped}
          onSubmitEditing={() => void add()}
        />
        <Button title="Add" disabled={!canAdd} onPress={() => void add()} />
      </View>
      {create.error && <Text role="alert">{explainError(create.error)}</Text>}
    </>
  );
}
