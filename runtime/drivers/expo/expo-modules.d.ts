// The parts of Expo that the driver uses, so that building Tenon does not need Expo installed.
// `npm run test:platforms` runs the driver on the real packages.
declare module 'expo-sqlite' {
  export function openDatabaseAsync(
    name: string,
    options: { useNewConnection: boolean; finalizeUnusedStatementsBeforeClosing: boolean },
    directory?: string,
  ): Promise<import('./expo-database.js').ExpoDatabase>;
}

declare module 'expo' {
  export function requireOptionalNativeModule<Module>(name: string): Module | null;
}

declare module 'react-native' {
  export const Platform: { readonly OS: string };
  export const AppState: {
    addEventListener(
      type: 'change',
      listener: (state: string) => void,
    ): { remove(): void } | undefined;
  };
}
