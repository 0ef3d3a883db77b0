import type { PluginOption } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';

/** A service worker that keeps the app's files, SQLite's among them. The data is Tenon's job. */
export function offlineShell(): PluginOption {
  return VitePWA({
    registerType: 'autoUpdate',
    manifest: false,
    workbox: { globPatterns: ['**/*.{html,css,js,wasm,svg}', '**/*-latin-wght-*.woff2'] },
  });
}
