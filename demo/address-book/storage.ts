function findStorage(): Storage | undefined {
  try {
    localStorage.getItem('');
    return localStorage;
  } catch {
    // Where site data is blocked, even its name throws.
    return undefined;
  }
}

/** `localStorage`, unless the browser blocks it. */
export const storage = findStorage();
