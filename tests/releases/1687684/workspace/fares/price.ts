export type Fare = { cents: number };

export enum Currency {
  Euro = 'EUR',
}

export const priceOf = ({ cents }: Fare, currency: Currency): string => `${cents / 100} ${currency}`;
