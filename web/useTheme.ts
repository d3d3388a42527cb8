import { useLayoutEffect, useState } from "react";

type Theme = "light" | "dark";
const THEME_KEY = "plenum-theme";

/** The system's theme, until the user chooses. */
export function useTheme(): [theme: Theme, toggle: () => void] {
  const [theme, setTheme] = useState<Theme>(() => {
    const chosen = localStorage.getItem(THEME_KEY);
    return (chosen ? chosen === "dark" : matchMedia("(prefers-color-scheme: dark)").matches) ? "dark" : "light";
  });
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme;
  }, [theme]);
  function toggle() {
    const other = theme === "dark" ? "light" : "dark";
    localStorage.setItem(THEME_KEY, other);
    setTheme(other);
  }
  return [theme, toggle];
}
