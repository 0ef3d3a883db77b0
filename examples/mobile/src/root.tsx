import { NavigationContainer, type LinkingOptions } from '@react-navigation/native';
import { createNativeStackNavigator } from '@react-navigation/native-stack';
import { Component, type ReactNode } from 'react';
import { ActivityIndicator, Text } from 'react-native';
import { AppProvider, openApp } from './app';
import { BookScreen } from './book-screen';
import { ListScreen } from './list-screen';
import type { Routes } from './routes';
import { styles } from './styles';

const Stack = createNativeStackNavigator<Routes>();

const linking: LinkingOptions<Routes> = {
  prefixes: [],
  config: { initialRouteName: 'List', screens: { List: '', Book: 'books/:id' } },
};

/** The app, or why it failed: on the web, a second tab cannot open the database. */
export class Root extends Component<object, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error };
  }

  override render(): ReactNode {
    const { error } = this.state;
    if (error) return <Text style={styles.notice}>The app cannot run here. {error.message}</Text>;
    return (
      <AppProvider open={openApp} fallback={<ActivityIndicator style={styles.notice} />}>
        <NavigationContainer linking={linking}>
          <Stack.Navigator>
            <Stack.Screen name="List" component={ListScreen} options={{ title: 'Reading list' }} />
            <Stack.Screen name="Book" component={BookScreen} />
          </Stack.Navigator>
        </NavigationContainer>
      </AppProvider>
    );
  }
}
