import type { ReactNode } from 'react';
import { Button, Text, View } from 'react-native';
import { useOutbox } from 'tenon-codegen/react';
import { useApp } from './app';
import { explainError } from './explain-error';
import { styles } from './styles';

/** The outbox: how many writes wait, and each that the server refused, with what was typed. */
export function UnsentChanges(): ReactNode {
  const { outbox } = useApp();
  const { pending, refused } = useOutbox(outbox);
  return (
    <>
      {/* A write that is on its first attempt needs no banner. */}
      {pending.some(({ error }) => error) && (
        <View style={[styles.banner, styles.row]} role="status">
          <Text style={styles.grow}>
            {pending.length === 1 ? '1 change waits' : `${pending.length} changes wait`} to be sent.
          </Text>
          <Button title="Send now" onPress={() => void outbox.flush()} />
        </View>
      )}
      {refused.map((entry) => {
        let change = 'A change';
        if (entry.name === 'books.create') change = `“${entry.arguments.body.title}”`;
        if (entry.name === 'books.update' && entry.arguments.body.notes)
          change = `The note “${entry.arguments.body.notes}”`;
        return (
          <View key={entry.id} style={[styles.banner, styles.row]} role="alert">
            <Text style={styles.grow} selectable>
              {change} was not saved. {entry.error && explainError(entry.error)}
            </Text>
            <Button title="Retry" onPress={() => void outbox.retry(entry.id)} />
            <Button title="Discard" onPress={() => void outbox.discard(entry.id)} />
          </View>
        );
      })}
    </>
  );
}
