/**
 * SQLite opens after the page's first paint. So the theme is copied to `localStorage`, where a
 * script in `index.html` finds it in time.
 */
export function applyTheme(theme: string): void {
  document.documentElement.dataset.theme = theme;
  localStorage.setItem('theme', theme);
}
