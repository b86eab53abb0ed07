// A window's calls are answered with placeholders for secrets, and it may send those back. Programs get real values.
import type { Session } from '../../bus/session.js';
import { Secrets } from '../../common/secrets/secrets.js';
import { failureOf, StoryscopeError } from '../../protocol/errors.js';
import type { Result } from '../../protocol/methods/index.js';
import type { Workspace } from '../../workspace/workspace.js';

/** These carry the text of files, which must stay exactly as it is. Traces and recordings mask their own. */
const AS_THEY_ARE = /^(?:file|draft|manifest|trace|secrets)\.|^scenario\.(?:edit|update|complete|passwords)$/;

/** A page is part of the app, which has to work as it does without Storyscope. */
function withPagesOf(real: Result<'story.stage'>, masked: Result<'story.stage'>): Result<'story.stage'> {
  const surfaces = masked.surfaces.map((surface, index) => {
    const blocks = real.surfaces[index]?.view ?? [];
    const view = surface.view?.map((block, place) =>
      block.type === 'page' ? (blocks[place] ?? block) : block,
    );
    return { ...surface, view: view ?? null };
  });
  return { surfaces };
}

export class MaskedSessions {
  private readonly shown = new WeakSet<Session>();

  constructor(private readonly workspace: Workspace) {}

  show(session: Session, isShown: boolean): void {
    if (isShown) this.shown.add(session);
    else this.shown.delete(session);
  }

  hiddenFrom(session: Session): Secrets {
    return session.features.has('secrets') && !this.shown.has(session)
      ? this.workspace.secrets
      : Secrets.NONE;
  }

  /** Makes a call for a session, with its placeholders revealed and its answer masked. */
  call<Params>(
    session: Session,
    method: string,
    params: Params,
    work: (params: Params) => Promise<unknown>,
  ): Promise<unknown> {
    if (!session.features.has('secrets')) return work(params);
    const { secrets } = this.workspace;
    if (secrets.isEmpty) return work(params);
    // What a person picked to expect is looked for among the real values.
    if (AS_THEY_ARE.test(method)) return work(method === 'scenario.edit' ? secrets.reveal(params) : params);
    return work(secrets.reveal(params)).then(
      (result) => {
        // Only a page reads the answer to a tap.
        if (method === 'view.tap') return result;
        const masked = this.hiddenFrom(session).mask(result);
        return method === 'story.stage'
          ? withPagesOf(result as Result<'story.stage'>, masked as Result<'story.stage'>)
          : masked;
      },
      (error: unknown) => {
        const { status, message } = this.hiddenFrom(session).mask(failureOf(error));
        throw new StoryscopeError(
          status,
          message,
          error instanceof StoryscopeError ? this.hiddenFrom(session).mask(error.details) : {},
        );
      },
    );
  }
}
