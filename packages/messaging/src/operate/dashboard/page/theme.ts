const KEY = "millrace-theme";
const prefersDark = matchMedia("(prefers-color-scheme: dark)");

/** Storage is refused where a browser blocks site data. The choice then lasts as long as the page. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

export function isDark(): boolean {
  const { theme } = document.documentElement.dataset;
  return theme ? theme === "dark" : prefersDark.matches;
}

export function restoreTheme(): void {
  const theme = withStorage((storage) => storage.getItem(KEY));
  if (theme) document.documentElement.dataset.theme = theme;
}

/** Choosing what the system prefers goes back to following the system. */
export function toggleTheme(): void {
  const wantsDark = !isDark();
  const theme = wantsDark === prefersDark.matches ? "" : wantsDark ? "dark" : "light";
  document.documentElement.dataset.theme = theme;
  withStorage((storage) => storage.setItem(KEY, theme));
}
