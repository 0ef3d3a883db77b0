// eslint-disable-next-line @typescript-eslint/no-require-imports -- Metro loads its config as CommonJS
const { getDefaultConfig } = require('expo/metro-config');

// What expo-sqlite asks for on the web.
const config = getDefaultConfig(process.cwd());
config.resolver.assetExts.push('wasm');
module.exports = config;
