// Takes out of settings and MCP files what is personal by its place, whatever it looks like. The scan does the rest.
import path from 'node:path';
import { escapeRegExp, shellWord } from '../base/text.ts';

type JsonObject = Record<string, unknown>;

export interface SanitizedSettings {
  settings: JsonObject;
  /** What was done, in words. Empty when nothing changed. */
  changes: string[];
  /** The shell commands of hooks, status lines and MCP servers, with portable paths. */
  commands: string[];
}

const PRIVATE_KEYS: Record<string, string[]> = {
  'permission allowlists': [
    'permissions.allow',
    'permissions.additionalDirectories',
    'allowedTools',
    'autoMode',
    'sandbox.excludedCommands',
    'sandbox.network',
    'sandbox.filesystem.allowRead',
    'sandbox.filesystem.allowWrite',
    'enableAllProjectMcpServers',
    'enabledMcpjsonServers',
    'skipDangerousModePermissionPrompt',
    'skipAutoPermissionPrompt',
  ],
  'login settings': [
    'apiKeyHelper',
    'awsAuthRefresh',
    'awsCredentialExport',
    'gcpAuthRefresh',
    'otelHeadersHelper',
    'forceLoginMethod',
    'forceLoginOrgUUID',
    'oauthAccount',
    'primaryApiKey',
    'customApiKeyResponses',
    'userID',
  ],
  'personal state': [
    'projects',
    'pluginConfigs',
    'sshConfigs',
    'companyAnnouncements',
    'autoMemoryDirectory',
    'feedbackSurveyState',
  ],
};

/** Any other mode approves tools for the person who installs the settings. */
const ASKING_MODES = ['default', 'plan'];
const SWITCH = /^(?:|0|1|true|false)$/i;
const LIMIT_NAME = /_(?:MS|TIMEOUT|LENGTH|(?:OUTPUT|THINKING)_TOKENS)$/;
/** A password may start with a dollar sign too, so only the usual spelling of a variable counts as one. */
const VARIABLE_REFERENCE = /^(?:Bearer )?\$(?:\{[A-Z][A-Z\d_]*\}|[A-Z][A-Z_]*)$/;
const SECRET_FLAG = /^--?[\w-]{0,40}(?:key|token|secret|password|passwd|pwd|auth|credentials?|header|dsn|pat)$/i;
const CONFIG_UNDER_HOME = String.raw`(?:(?:[A-Za-z]:|/[a-z]|/mnt/[a-z]|/var)?[\\/](?:home|Users)[\\/][^\\/"'\n;&|]{1,64}|/root|~|\$\{HOME\}|%USERPROFILE%|\$env:USERPROFILE)[\\/]\.claude`;

const PORTABLE_FOLDER = '$HOME/.claude';

const isJsonObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** `folders` are the absolute paths that the exported folder goes by. */
export function sanitizeSettings(original: JsonObject, folders: string[]): SanitizedSettings {
  return new Sanitizer(folders).run(structuredClone(original));
}

/** The paths inside the config folder that a portable command names. */
export function pathsNamedIn(command: string): string[] {
  const named = [...command.matchAll(/\$HOME"?\/\.claude(?:"'|")?\//g)].map((match) => {
    const start = match.index + match[0].length;
    const quote = openQuote(command.slice(0, start));
    const word = quote ? new RegExp(`^[^${quote}]*`) : /^(?:\\.|[^\s;&|)<>])*/;
    return path.posix.normalize((word.exec(command.slice(start))?.[0] ?? '').replace(/\\(.)|["']/g, '$1'));
  });
  return named.filter((file) => !/^(?:\.\.?(?:\/|$)|\/)|[$*]/.test(file)).map((file) => file.replace(/\/$/, ''));
}

class Sanitizer {
  private readonly changes = new Set<string>();
  private readonly commands: string[] = [];
  private readonly configPath: RegExp;

  constructor(folders: string[]) {
    const names = [...folders.map(escapeRegExp), CONFIG_UNDER_HOME].join('|');
    this.configPath = new RegExp(String.raw`(?<![\w./-])(?:${names})(?![\w.-])([\\/][^\s"';&|)]*)?`, 'g');
  }

  run(settings: JsonObject): SanitizedSettings {
    for (const [kind, keys] of Object.entries(PRIVATE_KEYS)) {
      for (const key of keys) if (removeKey(settings, key.split('.'))) this.changes.add(`${kind} removed`);
    }
    const mode = isJsonObject(settings.permissions) ? settings.permissions.defaultMode : undefined;
    if (mode !== undefined && !ASKING_MODES.includes(String(mode))) {
      removeKey(settings, ['permissions', 'defaultMode']);
      this.changes.add('permission mode removed');
    }
    this.visit(settings, '', false);
    return { settings, changes: [...this.changes], commands: this.commands };
  }

  private visit(value: unknown, name: string, isServer: boolean): void {
    if (Array.isArray(value)) for (const item of value) this.visit(item, name, false);
    if (!isJsonObject(value)) return;
    // A plugin's MCP file may list its servers without the `mcpServers` key round them.
    const isProgram = value.type !== 'command' && typeof value.command === 'string';
    const isEndpoint = typeof value.url === 'string' && ['http', 'sse', 'ws'].includes(String(value.type));
    if (isServer || isProgram || isEndpoint) this.hideConnection(value, name);
    else if (typeof value.command === 'string') this.makeHookPortable(value, value.command);
    for (const [key, child] of Object.entries(value)) {
      if (key === 'env' && isJsonObject(child)) this.hideValues(child, (variable) => variable);
      else if (key === 'headers' && isJsonObject(child)) this.hideValues(child, (header) => variableName(name, header));
      else this.visit(child, key, name === 'mcpServers');
    }
  }

  private hideValues(values: JsonObject, variableOf: (key: string) => string): void {
    for (const [key, value] of Object.entries(values)) {
      const text = typeof value === 'object' ? JSON.stringify(value) : String(value);
      const isHarmless = SWITCH.test(text) || (LIMIT_NAME.test(key) && /^\d+$/.test(text));
      if (!isHarmless) values[key] = this.placeholder(text, variableOf(key));
    }
  }

  private hideConnection(server: JsonObject, name: string): void {
    if (typeof server.url === 'string') server.url = this.placeholder(server.url, variableName(name, 'url'));
    for (const key of ['oauth', 'headersHelper']) {
      if (removeKey(server, [key])) this.changes.add('login settings removed');
    }
    if (typeof server.command !== 'string') return;
    const words = [server.command, ...(Array.isArray(server.args) ? server.args.map(String) : [])];
    const hidden = words.map((word, at) => this.hideArgument(word, words[at - 1] ?? '', name));
    // No shell starts a server, but Claude Code expands `${NAME}` in its command and arguments.
    const portable = hidden.map((word) => this.withPortableFolder(word, () => '${HOME}/.claude'));
    server.command = portable[0];
    if (Array.isArray(server.args)) server.args = portable.slice(1);
    this.commands.push(portable.map((word) => `"${word.replace('${HOME}', '$HOME')}"`).join(' '));
  }

  private hideArgument(word: string, previous: string, server: string): string {
    if (SECRET_FLAG.test(previous) && !word.startsWith('-')) {
      return this.placeholder(word, variableName(server, previous));
    }
    const [, key = '', value = ''] = /^([\w-]+)=(.+)$/s.exec(word) ?? [];
    if (/^[A-Z][A-Z\d_]*$/.test(key)) return `${key}=${this.placeholder(value, key)}`;
    if (SECRET_FLAG.test(key) || value.includes('://')) {
      return `${key}=${this.placeholder(value, variableName(server, key))}`;
    }
    return /^(?!git\+)[a-z][a-z+]*:\/\//.test(word) ? this.placeholder(word, variableName(server, 'url')) : word;
  }

  private placeholder(value: string, variable: string): string {
    if (VARIABLE_REFERENCE.test(value)) return value;
    this.changes.add('env and MCP values made placeholders');
    return `\${${variable}}`;
  }

  private makeHookPortable(hook: JsonObject, command: string): void {
    const words = Array.isArray(hook.args) ? [command, ...hook.args.map(String)] : undefined;
    if (words?.every((word) => word.search(this.configPath) < 0)) return;
    // With `args` no shell runs, and nothing would expand `$HOME`, so such a hook becomes one command line.
    const line = words?.map((word) => (word.includes('${') ? `"${word}"` : shellWord(word))).join(' ') ?? command;
    delete hook.args;
    hook.command = this.withPortableFolder(line, (before) =>
      openQuote(before) === "'" ? `'"${PORTABLE_FOLDER}"'` : PORTABLE_FOLDER,
    );
    this.commands.push(String(hook.command));
  }

  private withPortableFolder(text: string, folderAfter: (before: string) => string): string {
    const portable = text.replace(this.configPath, (_whole, tail: string | undefined, at: number) => {
      // A backslash at the end escapes a space; any other separates Windows folders.
      return folderAfter(text.slice(0, at)) + (tail ?? '').replace(/\\(?!$)/g, '/');
    });
    if (portable !== text) this.changes.add('command paths made portable');
    return portable;
  }
}

/** The quote that is open at the end of this part of a command, if any. */
function openQuote(before: string): string {
  let quote = '';
  for (const character of before.replace(/\\["']/g, '')) {
    if (character === quote) quote = '';
    else if (!quote && (character === '"' || character === "'")) quote = character;
  }
  return quote;
}

function variableName(owner: string, part: string): string {
  const words = `${owner} ${part}`.toUpperCase().match(/[A-Z\d]+/g) ?? [];
  return words.join('_').replace(/^(?=\d)/, 'MCP_');
}

/** Removes the key, and the objects above it that it leaves empty. */
function removeKey(object: JsonObject, [key = '', ...rest]: string[]): boolean {
  if (!Object.hasOwn(object, key)) return false;
  if (rest.length === 0) return delete object[key];
  const child = object[key];
  if (!isJsonObject(child) || !removeKey(child, rest)) return false;
  if (Object.keys(child).length === 0) delete object[key];
  return true;
}
