import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { Channel, Placement } from '../framework/host-interfaces.js';
import { unauthorized, type Failure } from '../protocol/errors.js';
import { TOKEN_PREFIX } from '../protocol/values.js';

/** Ties a module's connection to one life of one instance. */
export interface Grant {
  /** Undefined while an attached process waits for an instance. */
  readonly placement: Placement | undefined;
  /** `closed` settles when the socket does, with the cause if the host knows it. */
  connect(channel: Channel, closed: Promise<Failure | undefined>): void;
}

export type Caller = { role: 'console' } | { role: 'module'; grant: Grant };

export function newToken(): string {
  return TOKEN_PREFIX + randomBytes(32).toString('base64url');
}

export class Tokens {
  private readonly grants = new Map<string, Grant>();

  constructor(readonly consoleToken: string) {}

  /** The token works for one `hello`, unless it is revoked first. */
  issue(grant: Grant): { token: string; revoke(): void } {
    const token = newToken();
    this.grants.set(token, grant);
    return { token, revoke: () => this.grants.delete(token) };
  }

  redeem(token: string | undefined): Caller {
    if (!token)
      throw unauthorized(
        '"hello" needs a token: STORYSCOPE_TOKEN for a launched module, else the one in .storyscope/bus.json.',
      );
    const given = Buffer.from(token);
    const expected = Buffer.from(this.consoleToken);
    if (given.length === expected.length && timingSafeEqual(given, expected)) return { role: 'console' };
    const grant = this.grants.get(token);
    if (!grant)
      throw unauthorized(
        "The token is not valid here. A module's token works for one connection, while its instance lives.",
      );
    this.grants.delete(token);
    return { role: 'module', grant };
  }
}
