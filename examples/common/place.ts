/** Where a reader is on a page. */
export interface Place {
  readonly scrollY: number;
  /** The first list item in view, by its link. It stays right when others come in above it. */
  readonly item?: { readonly href: string; readonly top: number } | undefined;
  /** The link in view that has the focus. */
  readonly focused?: string | undefined;
}

const root = document.documentElement;
const itemLinks = (): HTMLAnchorElement[] => [
  ...document.querySelectorAll<HTMLAnchorElement>('main li a[href]'),
];
const linkTo = (href?: string): HTMLElement | undefined =>
  itemLinks().find((link) => link.href === href);
const topOf = (element: Element): number => element.getBoundingClientRect().top;

function currentPlace(): Place {
  const links = itemLinks();
  const covered = links[0] ? parseFloat(getComputedStyle(links[0]).scrollMarginTop) : 0;
  const inView = links.filter((link) => topOf(link) >= covered && topOf(link) < innerHeight);
  const [first] = inView;
  return {
    scrollY,
    // A reader who is at the top wants to see what is new.
    item: first && scrollY > 0 ? { href: first.href, top: topOf(first) } : undefined,
    focused: inView.find((link) => link === document.activeElement)?.href,
  };
}

/** Makes `element` where the Tab key starts from, without moving the page. */
export function focusQuietly(element: HTMLElement): void {
  if (element.tabIndex < 0) element.tabIndex = -1;
  element.focus({ preventScroll: true });
}

/** Calls `listener` whenever the page scrolls or its content changes, until `signal` aborts. */
function onAnyMove(listener: () => void, signal: AbortSignal): void {
  const [resizes, mutations] = [new ResizeObserver(listener), new MutationObserver(listener)];
  resizes.observe(document.body);
  mutations.observe(document.body, { childList: true, subtree: true });
  addEventListener('scroll', listener, { signal });
  signal.addEventListener('abort', () => [resizes, mutations].forEach((one) => one.disconnect()));
}

/** Reports the place as the reader moves, and keeps it still when items come in above it. */
export function followPlace(signal: AbortSignal, onChange: (place: Place) => void): void {
  let item: HTMLElement | undefined;
  let offset = 0;
  function follow(): void {
    const pushed = item?.isConnected ? topOf(item) + scrollY - offset : 0;
    if (Math.abs(pushed) >= 1) scrollBy(0, pushed);
    const place = currentPlace();
    item = linkTo(place.item?.href);
    offset = item ? topOf(item) + scrollY : 0;
    // A browser's own scroll anchoring, where it has any, would move the page a second time.
    root.style.overflowAnchor = item ? 'none' : '';
    onChange(place);
  }
  onAnyMove(follow, signal);
  for (const event of ['focusin', 'click'])
    addEventListener(event, follow, { capture: true, signal });
  follow();
}

/**
 * Goes to a place, and stays there while the page's content arrives: first a skeleton, then the
 * cache, then the server's answer. It lets go when the reader does anything, and calls `onRelease`.
 */
export function holdPlace(place: Place, signal: AbortSignal, onRelease: () => void): void {
  const released = new AbortController();
  const held = { signal: AbortSignal.any([signal, released.signal]) };
  let expected = scrollY;
  let isFocused = false;
  function release(): void {
    released.abort();
    onRelease();
  }
  function hold(): void {
    // A page that gets shorter scrolls by itself. Any other move is the reader's.
    const end = root.scrollHeight - root.clientHeight;
    if (Math.abs(scrollY - Math.min(expected, end)) > 1) return release();
    const item = linkTo(place.item?.href);
    scrollTo(0, item && place.item ? scrollY + topOf(item) - place.item.top : place.scrollY);
    expected = scrollY;
    const start = linkTo(place.focused) ?? item?.parentElement;
    if (start && !isFocused) focusQuietly(start);
    isFocused = Boolean(start);
  }
  root.style.overflowAnchor = 'none';
  onAnyMove(hold, held.signal);
  for (const event of ['keydown', 'pointerdown', 'input']) addEventListener(event, release, held);
  hold();
}
