import { useLayoutEffect, type ReactNode } from 'react';
import { usePreference } from 'tenon-codegen/react';
import { useApp } from '../app.js';
import { Icon } from './icon.js';

export function ThemeButton(): ReactNode {
  const [theme, setTheme] = usePreference(useApp().preferences, 'theme');
  const isDark =
    theme === 'system' ? matchMedia('(prefers-color-scheme: dark)').matches : theme === 'dark';
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme;
  }, [theme]);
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
