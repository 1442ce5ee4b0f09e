// Files that are private as a whole: masking a value in one would not make it fit to publish.
import { anyPattern, perPath } from '../base/text.ts';

interface PrivateKind {
  /** Reads after the file's name. */
  reason: string;
  /** Tried on the lower-case name. */
  name?: RegExp;
  /** Tried on the lower-case path, which starts with `/`. */
  path?: RegExp;
  /** When set, the start of the text must match too. */
  text?: RegExp;
}

const UUID = '[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}';
const HEAD_LENGTH = 20_000;

const ENVIRONMENT = "holds one machine's environment variables, which are often credentials";
const KEY = 'is a private key or keystore';
const LOGIN = 'holds a stored login';
const HISTORY = 'is a history of typed commands';
const TRANSCRIPT = "is a record of an agent's conversations or work";
const MEMORY = 'holds what an agent has noted about its user and their work';
const PERSONAL = "holds one person's own agent settings";
const STATE = "holds an agent's state on one machine";
const TERRAFORM = 'is Terraform state, which holds every value in plain text';

const KINDS: readonly PrivateKind[] = [
  {
    reason: ENVIRONMENT,
    name: /^\.env(?:[._-].+)?$|\.env(?:\.local)?$|^\.dev\.vars(?:\..+)?$|^\.envrc\.(?:local|private)$/,
  },

  {
    reason: KEY,
    name: /^id_(?:rsa|dsa|ecdsa|ed25519)(?:[_-][\w-]+)?$|^ssh_host_\w+_key$|^(?:master\.key|secring\.gpg)$/,
  },
  { reason: KEY, name: /\.(?:p12|pfx|jks|jceks|bks|keystore|ppk|kdbx?|keytab|keychain(?:-db)?)$/ },
  {
    reason: KEY,
    name: /^(?:priv(?:ate)?[_-]?(?:key)?|.+[_.-]private(?:[_-]?key)?)\.(?:pem|key|der)$|^authkey_\w+\.p8$/,
  },
  {
    reason: KEY,
    name: /\.(?:pem|key|p8|pk8|asc|priv)$|^[\w-]*(?:key|rsa|ed25519)$/,
    text: /^-----BEGIN [A-Z ]{0,20}PRIVATE KEY/m,
  },
  { reason: KEY, path: /\/\.gnupg\/private-keys-v1\.d\/|\/sops\/age\/keys\.txt$/ },

  {
    reason: LOGIN,
    name: /^(?:\.credentials\.json|[._]netrc|\.git-credentials|\.pgpass|\.pypirc|\.htpasswd|\.vault-token)$/,
  },
  { reason: LOGIN, name: /^(?:\.s3cfg|\.dockercfg|\.mylogin\.cnf|\.authinfo|\.vault[_-]pass(?:word)?(?:\.txt)?)$/ },
  { reason: LOGIN, name: /^(?:application_default_credentials|oauth_creds|credentials\.tfrc|msal_token_cache)\.json$/ },
  {
    reason: LOGIN,
    name: /^(?:cookies\.sqlite|key[34]\.db|login data|token\.pickle)$|^\.claude\.json(?:\.backup.*|\.bak)?$/,
  },
  {
    reason: LOGIN,
    path: /\/\.(?:aws\/credentials|kube\/config|codex\/auth\.json|cargo\/credentials(?:\.toml)?|gem\/credentials)$/,
  },
  { reason: LOGIN, path: /\/\.aws\/(?:sso|cli)\/cache\/|\/gcloud\/(?:credentials|access_tokens)\.db$/ },
  { reason: LOGIN, path: /\/\.claude\/(?:backups|ide|channels)\/|\/ide\/\d+\.lock$/ },
  { reason: LOGIN, path: /\/\.docker\/config\.json$/, text: /"(?:auth|identitytoken)"\s{0,9}:\s{0,9}"[^"]/ },
  { reason: LOGIN, path: /\/gh\/hosts\.yml$/, text: /oauth_token:/ },
  { reason: LOGIN, name: /kubeconfig(?:\.ya?ml)?$/, text: /(?:client-key-data|token): [\w+/]{20}/ },
  { reason: LOGIN, name: /cookies?(?:\.txt|\.jar)?$/, text: /^# (?:Netscape )?HTTP Cookie File/ },
  {
    reason: LOGIN,
    name: /^(?:auth|tokens?|credentials|client_secret.*|.*(?:service[_-]?account|adminsdk).*)\.json$/,
    text: /"(?:private_key"\s?:\s?"-----BEGIN PRIVATE KEY-----\\n[\w+/]{60}|(?:refresh_token|client_secret)"\s?:\s?"(?!your)[\w./-]{30})/i,
  },

  {
    reason: HISTORY,
    name: /^\.(?:\w+_history|z?history|histfile|rhistory|lesshst|viminfo)$|^(?:fish_history|consolehost_history\.txt)$/,
  },

  {
    reason: TRANSCRIPT,
    path: /\/\.claude\/(?:projects|file-history|paste-cache|image-cache|uploads|feedback-bundles)\//,
  },
  {
    reason: TRANSCRIPT,
    path: /\/\.claude\/(?:usage-data|debug|todos|plans)\/|\/\.(?:claude|codex)\/history\.jsonl$/,
  },
  // At the top, it lies in a config folder that is scanned by itself. A skill may go by that name too.
  {
    reason: MEMORY,
    path: /^\/agent-memory(?:-local)?\/(?!(?:references|scripts|assets|src|docs|tests?)\/)[^/]+\/|\/\.claude\/agent-memory(?:-local)?\//,
  },
  // A project may keep pages of its own in folders of these names, so only what the agent names counts.
  {
    reason: TRANSCRIPT,
    path: new RegExp(`/(?:tasks|teams|jobs|todos|debug|file-history|session-env)/${UUID}(?:/|-agent-|\\.txt$)`),
  },
  {
    reason: TRANSCRIPT,
    path: /\/projects\/(?:-(?:home|users|root|mnt|volumes|var|private|opt|srv|tmp|workspaces?)\b|[a-z]--)[^/]{0,250}\//,
  },
  { reason: TRANSCRIPT, path: /\/\.codex\/(?:archived_)?sessions\/|\/\.specstory\/history\// },
  { reason: TRANSCRIPT, name: /^\.aider\.(?:chat\.history\.md|input\.history|llm\.history)$/ },
  {
    reason: TRANSCRIPT,
    name: /\.jsonl$/,
    text: /"(?:parentUuid|leafUuid|pastedContents)"\s?:|"type":\s?"(?:session_meta|file-history-snapshot)"/,
  },
  { reason: TRANSCRIPT, name: new RegExp(`^${UUID}\\.jsonl$`), text: /"sessionId"\s?:/ },
  // A chat that was saved as a page, with the address of the original in its head.
  {
    reason: TRANSCRIPT,
    name: /(?:chat|conversation|export|transcript)[^/]*\.(?:md|txt)$/,
    text: /^[\s\S]{0,600}https:\/\/(?:chatgpt\.com\/c|claude\.ai\/chat)\/[\da-f]{8}-[\s\S]{0,600}\n#+ (?:Prompt|You|User|Human)\b/,
  },

  { reason: PERSONAL, name: /^claude\.local\.md$/ },
  { reason: PERSONAL, path: /\/\.claude\/settings\.local\.json$/ },
  { reason: PERSONAL, path: /^\/settings\.local\.json$/, text: /"(?:permissions|hooks|enabledMcpjsonServers)"/ },

  {
    reason: STATE,
    path: /\/\.claude\/(?:sessions|session-env|shell-snapshots|statsig|local|cache|logs|daemon[^/]{0,30})\//,
  },
  { reason: STATE, path: /\/\.claude\/(?:(?:stats-cache|remote-settings|policy-limits)\.json|daemon\.\w+)$/ },
  {
    reason: STATE,
    path: /\/plugins\/(?:installed_plugins|known_marketplaces)\.json$|\/shell-snapshots\/snapshot-|\/statsig\/statsig\.(?:cached|s\w+_id)/,
  },

  { reason: TERRAFORM, name: /\.tfstate(?:\.\d+)?(?:\.backup)?$/ },
];

/** A template or an encrypted copy is made to be shared. */
const SHAREABLE =
  /(?:^|[._-])(?:examples?|samples?|templates?|tmpl|tpl|dist|defaults?|schema|skel|stub|j2|jinja2?|erb|enc|encrypted|sops|age|gpg|vault|pub)(?:$|[._-])/;
const SOURCE_FILE = /\.(?:[cm]?[jt]sx?|py|rb|go|rs|java|php|mdx?|html?)$/;
const BACKUP_SUFFIX = /(?:\.(?:bak|old|orig|save)|~)$/;

/** Nearly every file is turned away by these two, without a look at each kind. */
const ANY_NAME = anyPattern(KINDS.flatMap(({ name }) => name ?? []));
const ANY_PATH = anyPattern(KINDS.flatMap(({ path }) => path ?? []));

/** It is asked for a file's name, and again for its text. */
const kindsByPath = perPath((path: string): readonly PrivateKind[] => {
  const lowerPath = `/${path.toLowerCase().replaceAll('\\', '/')}`.replace(BACKUP_SUFFIX, '');
  const name = lowerPath.slice(lowerPath.lastIndexOf('/') + 1);
  if (!ANY_NAME.test(name) && !ANY_PATH.test(lowerPath)) return [];
  return KINDS.filter(
    (kind) =>
      (kind.name ? kind.name.test(name) : kind.path?.test(lowerPath)) &&
      !(kind.reason === ENVIRONMENT && (SHAREABLE.test(name) || SOURCE_FILE.test(name))),
  );
});

/** Why the file must not be published, if so. Without its text, only the path can tell. */
export function privateFileReason(path: string, text?: string): string | undefined {
  const fits = (kind: PrivateKind): boolean =>
    !kind.text || (text !== undefined && kind.text.test(text.slice(0, HEAD_LENGTH)));
  return kindsByPath(path).find(fits)?.reason;
}
