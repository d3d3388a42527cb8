/**
 * When a control leaves the page, the keyboard falls back to the top. This gives it to another element, but never takes
 * it from a person who has gone on meanwhile, and does not scroll.
 */
export function focusIfLost(element: HTMLElement | null | undefined): void {
  if (document.activeElement === document.body) element?.focus({ preventScroll: true });
}
