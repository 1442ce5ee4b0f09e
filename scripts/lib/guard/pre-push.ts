// Reads what a pre-push hook is told, and hands it to the gate.
import { UserError } from '../base/errors.ts';
import { git } from '../base/git.ts';
import { checkPush, type Outcome } from './gate.ts';
import { pushTargets, type RefUpdate, type Remote, repositoryRoot } from './remote.ts';

/** The push that git's hook describes in its arguments and input, or the pre-commit framework in the environment. */
export function checkHookPush(place: string, hook: { name?: string; url?: string; input: string }): Promise<Outcome> {
  const repo = repositoryRoot(place);
  const { env } = process;
  const isFramework = !hook.input.trim() && Boolean(env.PRE_COMMIT_TO_REF ?? env.PRE_COMMIT_REMOTE_NAME);
  const name = hook.name ?? env.PRE_COMMIT_REMOTE_NAME;
  if (name === undefined && !isFramework) {
    throw new UserError('No remote was named. A pre-push hook passes its arguments on: gbd guard pre-push "$@"');
  }
  const url = hook.url ?? env.PRE_COMMIT_REMOTE_URL;
  const remote = url ? { name: name ?? url, url, mayAsk: true } : (pushTargets(repo, name ?? 'origin')[0] as Remote);
  return checkPush(repo, remote, isFramework ? [frameworkUpdate(repo, url !== undefined)] : parseUpdates(hook.input));
}

/** The framework names no range when the first commit is pushed, and works it out from remote-tracking refs. */
function frameworkUpdate(repo: string, canAskRemote: boolean): RefUpdate {
  const { PRE_COMMIT_FROM_REF, PRE_COMMIT_TO_REF, PRE_COMMIT_LOCAL_BRANCH, PRE_COMMIT_REMOTE_BRANCH } = process.env;
  const resolve = (name: string): string => git(repo, ['rev-parse', '--verify', '--end-of-options', name]);
  return {
    oid: resolve(PRE_COMMIT_TO_REF || PRE_COMMIT_LOCAL_BRANCH || 'HEAD'),
    remoteRef: PRE_COMMIT_REMOTE_BRANCH ?? 'HEAD',
    remoteOid: PRE_COMMIT_FROM_REF && !canAskRemote ? resolve(PRE_COMMIT_FROM_REF) : undefined,
  };
}

/** Reads git's `<local ref> <local oid> <remote ref> <remote oid>` lines. A deletion sends nothing, and is left out. */
function parseUpdates(input: string): RefUpdate[] {
  const isNone = (oid: string): boolean => /^0+$/.test(oid);
  const isOid = (oid: string): boolean => /^(?:[0-9a-f]{40}|[0-9a-f]{64})$/.test(oid);
  const lines = input.split(/\r?\n/).filter((line) => line.trim());
  return lines.flatMap((line, index) => {
    // The first field is the source as typed, which can hold spaces: `HEAD@{1 day ago}`.
    const [oid = '', remoteRef = '', remoteOid = ''] = line.trim().split(' ').slice(1).slice(-3);
    if (!isOid(oid) || !isOid(remoteOid)) {
      throw new UserError(`Line ${index + 1} of the input is not what git gives a pre-push hook.`);
    }
    return isNone(oid) ? [] : { oid, remoteRef, remoteOid: isNone(remoteOid) ? undefined : remoteOid };
  });
}
