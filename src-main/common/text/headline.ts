/** Replaces each `{parameter}` and `{parameter.field}` in a module's suggestion headline. */
export function fillHeadline(headline: string, textFor: (reference: string) => string): string {
  return headline.replace(/\{([^{}]+)\}/g, (_, reference: string) => textFor(reference));
}

/** A headline for where there are no values: "Drive to …" for "Drive to {end.name}". */
export function blankHeadline(headline: string): string {
  return fillHeadline(headline, () => '…');
}
