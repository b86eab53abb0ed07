const LONGEST_PAUSE_MS = 100;

/** Looks again and again, soon at first, until `look` finds nothing wrong or `giveUp` says to. Returns what was last wrong. */
export async function retry<T>(
  look: () => Promise<T | null>,
  giveUp: () => boolean | Promise<boolean>,
): Promise<T | null> {
  for (let pause = 2; ; pause = Math.min(LONGEST_PAUSE_MS, pause * 2)) {
    const wrong = await look();
    if (wrong === null || (await giveUp())) return wrong;
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}
