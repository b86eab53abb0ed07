import { ENCODED, PLACEHOLDER, type Secrets } from '../../common/secrets/secrets.js';
import { withSecretVariables } from '../../scenario-format/secret-references.js';
import { isNamingKey } from '../../scenario-format/steps.js';
import { mapStrings } from '../../scenario-format/variables.js';

/**
 * A recording's steps, stubs and profile, with variables for its secrets. An encoding that cannot be made again gets a
 * wildcard where it is expected. A replay cannot send a wildcard, so what it sends gets a stand-in, and a note.
 */
export function withReplayableSecrets<T>(recorded: T, secrets: Secrets, notes: string[]): T {
  if (secrets.isEmpty) return recorded;
  const sendable = mapStrings(recorded, (text, [part, , ...place]) => {
    if (part === 'steps' && (place[0] === 'expect' || isNamingKey(place.join('.')))) return text;
    return text.replace(PLACEHOLDER, (whole, expression: string) => {
      const [name, encoding] = expression.split(':');
      if (encoding !== ENCODED) return whole;
      const standIn = `encoded-${name}`;
      notes.push(
        `A value under "${part}" held ${name} in a form that cannot be made again. It has the text "${standIn}" instead, so the replay may differ.${part === 'profile' ? ' Record it again in a fresh profile.' : ''}`,
      );
      return standIn;
    });
  });
  return withSecretVariables(sendable as T, secrets);
}
