import react from '@vitejs/plugin-react';
import { tenon } from 'tenon-codegen/vite';
import { defineConfig } from 'vite';
import { offlineShell } from '../common/offline-shell.js';

export default defineConfig({
  plugins: [tenon(), react(), offlineShell()],
  // The service worker fetches every script at the first visit, so splitting would save nothing.
  build: { chunkSizeWarningLimit: 700 },
});
