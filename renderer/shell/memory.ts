// What the window remembers between starts. A browser may refuse storage; the window then starts with its defaults.

export function recall(key: string): unknown {
  try {
    return JSON.parse(localStorage.getItem(`kumiko.${key}`) ?? 'null') ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(key: string, value: unknown): void {
  try {
    localStorage.setItem(`kumiko.${key}`, JSON.stringify(value));
  } catch {
    // Nothing of the user's design is kept here.
  }
}
