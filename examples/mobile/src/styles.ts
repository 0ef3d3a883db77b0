import { StyleSheet } from 'react-native';

export const GREY = '#5b6170';
const box = { padding: 12, borderRadius: 10, backgroundColor: '#fff' } as const;

export const styles = StyleSheet.create({
  page: {
    width: '100%',
    maxWidth: 640,
    alignSelf: 'center',
    gap: 10,
    padding: 16,
    paddingBottom: 48,
  },
  stack: { gap: 10 },
  row: { flexDirection: 'row', alignItems: 'center', gap: 10 },
  grow: { flex: 1, minWidth: 0 },
  card: box,
  banner: { ...box, backgroundColor: '#fdeec4' },
  input: { ...box, borderWidth: 1, borderColor: '#c8c8d0', fontSize: 16 },
  notes: { minHeight: 120, textAlignVertical: 'top' },
  title: { fontSize: 17, fontWeight: '600' },
  muted: { color: GREY },
  notice: { margin: 32, textAlign: 'center' },
});
