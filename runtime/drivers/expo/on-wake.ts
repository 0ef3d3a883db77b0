import { requireOptionalNativeModule } from 'expo';
import { AppState } from 'react-native';

interface NetworkModule {
  addListener(
    event: 'onNetworkStateChanged',
    listener: (state: { readonly isConnected?: boolean }) => void,
  ): { remove(): void };
}

/** Tells of the app's return to the screen and, if it has expo-network, of the network's return. */
export function onWake(listener: () => void): () => void {
  const subscriptions = [
    AppState.addEventListener('change', (state) => state === 'active' && listener()),
    // Importing expo-network would fail the bundle of an app that does not have it.
    requireOptionalNativeModule<NetworkModule>('ExpoNetwork')?.addListener(
      'onNetworkStateChanged',
      ({ isConnected }) => isConnected && listener(),
    ),
  ];
  return () => subscriptions.forEach((subscription) => subscription?.remove());
}
