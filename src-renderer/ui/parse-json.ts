import { messageOf } from './text';

export type Parsed<T> = { value: T; problem?: undefined } | { value?: undefined; problem: string };

export function parseJson<T>(text: string): Parsed<T> {
  try {
    return { value: JSON.parse(text) as T };
  } catch (error) {
    return { problem: `Not JSON: ${messageOf(error)}` };
  }
}
