import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { WebSocketServer } from 'ws';
import { writeFiles } from '../support/project.js';

// Playwright drives only its own builds of Firefox and WebKit, and WebKit's WebDriver sessions are
// private windows. So these start the browser as a person would, and the page takes orders.

const FIREFOX_PREFERENCES = {
  'dom.disable_open_during_load': false,
  'dom.popup_maximum': -1,
  'dom.allow_scripts_to_close_windows': true,
  'browser.sessionstore.resume_from_crash': false,
  'browser.aboutwelcome.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'termsofuse.bypassNotification': true,
  // It then sends no request past this machine.
  'network.dns.disabled': true,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
};

const COMMANDS = {
  firefox(profile, url, isPrivate) {
    const preferences = { ...FIREFOX_PREFERENCES, 'browser.privatebrowsing.autostart': isPrivate };
    const lines = Object.entries(preferences).map(
      ([name, value]) => `user_pref("${name}", ${value});`,
    );
    writeFiles(profile, { 'user.js': lines.join('\n') });
    return ['firefox-esr', '--headless', '--no-remote', '--profile', profile, url];
  },
  webkit(_profile, url, isPrivate) {
    const program = readdirSync('/usr/lib')
      .map((folder) => join('/usr/lib', folder, 'webkit2gtk-4.1/MiniBrowser'))
      .find(existsSync);
    if (!program) throw new Error("WebKit's MiniBrowser was not found. Install webkit2gtk-driver.");
    const settings = [
      '--javascript-can-open-windows-automatically=true',
      '--features=+StorageAPI,+FileSystem,+AccessHandle',
    ];
    return ['xvfb-run', '-a', program, ...settings, ...(isPrivate ? ['--private'] : []), url];
  },
};

/** Has as much of Playwright's browser and pages as the driver's tests use. */
export async function launchOtherBrowser(name: string, profile: string, isPrivate = false) {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(server, 'listening');
  const arriving = new Map();
  server.on('connection', (socket, { url }) => arriving.get(url.slice(1))?.(controlled(socket)));
  let child, firstTab;

  function openTab(url, open) {
    const id = String(arriving.size + 1);
    return new Promise((resolve, reject) => {
      arriving.set(id, resolve);
      open(`${url}#${server.address().port}-${id}`).catch(reject);
    });
  }

  async function start(url) {
    const [command, ...words] = COMMANDS[name](profile, url, isPrivate);
    const env = {
      ...process.env,
      HOME: profile,
      XDG_DATA_HOME: profile,
      XDG_CACHE_HOME: profile,
      WEBKIT_DISABLE_COMPOSITING_MODE: '1',
    };
    child = spawn(command, words, { env, stdio: 'ignore', detached: true });
    const [code] = await once(child, 'exit');
    throw new Error(`${command} ended with ${code}.`);
  }

  return {
    async newPage() {
      let tab;
      return {
        async goto(url) {
          const opener = await (firstTab ??= openTab(url, start));
          tab = await openTab(url, (whole) =>
            opener.evaluate((to) => void open(to, '_blank', 'noopener'), whole),
          );
        },
        evaluate: (work, given) => tab.evaluate(work, given),
        close: () => tab?.close(),
      };
    },
    async close() {
      if (child?.exitCode === null) {
        const exited = once(child, 'exit');
        process.kill(-child.pid);
        await exited;
      }
      for (const socket of server.clients) socket.terminate();
      server.close();
    },
  };
}

function controlled(socket) {
  const calls = [];
  const closed = new Promise((resolve) => socket.on('close', resolve));
  socket.on('error', () => undefined);
  socket.on('message', (data) => {
    const { number, result, error } = JSON.parse(data);
    if (error === undefined) calls[number].resolve(result);
    else calls[number].reject(new Error(error));
  });
  const evaluate = (work, given) =>
    new Promise((resolve, reject) => {
      const number = calls.push({ resolve, reject }) - 1;
      socket.send(JSON.stringify({ number, source: String(work), given }), () => undefined);
    });
  return {
    evaluate,
    close() {
      void evaluate(() => close());
      return closed;
    },
  };
}
