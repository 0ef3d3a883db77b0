import { useSyncExternalStore, type ReactNode } from 'react';
import { usePreference } from 'tenon-codegen/react';
import { useApp } from '../app.js';
import { Icon } from './icon.js';

const darkSystem = matchMedia('(prefers-color-scheme: dark)');

function watchSystem(onChange: () => void): () => void {
  darkSystem.addEventListener('change', onChange);
  return () => darkSystem.removeEventListener('change', onChange);
}

export function ThemeButton(): ReactNode {
  const [theme, setTheme] = usePreference(useApp().preferences, 'theme');
  const isSystemDark = useSyncExternalStore(watchSystem, () => darkSystem.matches);
  const isDark = theme === 'system' ? isSystemDark : theme === 'dark';
  return (
    <button
      className="button round"
      aria-label="Dark mode"
      aria-pressed={isDark}
      onClick={() => void setTheme(isDark ? 'light' : 'dark')}
    >
      <Icon name={isDark ? 'sun' : 'moon'} />
    </button>
  );
}
