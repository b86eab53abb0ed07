import type { z } from 'zod';
import { listOf, plural } from './words.js';

const UNITS: Record<string, string> = { string: 'character', array: 'item' };

/** What a value that zod refused must be, such as "must be at least 0". A schema's own message is kept. */
export function describeIssue(issue: z.core.$ZodIssue): string {
  if (!/^(?:Invalid |Too (?:big|small): )/.test(issue.message)) return issue.message;
  switch (issue.code) {
    case 'too_big': {
      const unit = UNITS[issue.origin];
      if (unit) return `is limited to ${plural(Number(issue.maximum), unit)}`;
      return `must be ${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum.toLocaleString('en-US')}`;
    }
    case 'too_small': {
      const unit = UNITS[issue.origin];
      if (unit)
        return issue.minimum === 1
          ? 'must not be empty'
          : `needs at least ${plural(Number(issue.minimum), unit)}`;
      return `must be ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum.toLocaleString('en-US')}`;
    }
    case 'invalid_value':
      return `must be ${listOf(
        issue.values.map((value) => JSON.stringify(value)),
        'or',
      )}`;
    case 'invalid_type':
      return issue.expected === 'int'
        ? 'must be a whole number'
        : issue.message.replace('Invalid input: ', '').replace(', received undefined', ', but it is missing');
    default:
      return 'is not in the expected form';
  }
}
