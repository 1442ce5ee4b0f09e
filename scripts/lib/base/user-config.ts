// The user's own settings: where `share` sends skills, and what `guard sync` backs up.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { causeOf, errorCode, UserError } from './errors.ts';
import { configDir } from './locations.ts';

const VERSION = 1;
const DEFAULT_DAYS = 7;
const DEFAULT_FILES = 10;

export interface SyncTarget {
  /** Absolute. */
  folder: string;
  /** By default, the remote that the current branch pushes to. */
  remote?: string;
  /** A backup is due when the last one is this many days old... */
  days: number;
  /** ...or when this many files have changed. */
  files: number;
}

export interface UserConfig {
  /** Absolute folders by name. */
  destinations: Record<string, string>;
  sync: { days: number; files: number; repositories: SyncTarget[] };
}

export const userConfigFile = (): string => path.join(configDir(), 'config.yaml');

/** A missing file gives the defaults. */
export async function readUserConfig(): Promise<UserConfig> {
  const file = userConfigFile();
  const text = readIfPresent(file);
  const written = text === undefined ? undefined : await parseConfig(text, file);
  const days = written?.sync?.days ?? DEFAULT_DAYS;
  const files = written?.sync?.files ?? DEFAULT_FILES;
  const destinations = Object.entries(written?.destinations ?? {}).map(([name, folder]) => [name, resolve(folder)]);
  const repositories = (written?.sync?.repositories ?? []).map((item): SyncTarget => {
    if (typeof item === 'string') return { folder: resolve(item), days, files };
    return { folder: resolve(item.path), remote: item.remote, days: item.days ?? days, files: item.files ?? files };
  });
  return {
    // Without a prototype, a name such as "constructor" is not found by accident.
    destinations: Object.assign(Object.create(null), Object.fromEntries(destinations)),
    sync: { days, files, repositories },
  };
}

/** A relative folder counts from the home, so that it means the same wherever a command runs. */
function resolve(folder: string): string {
  return path.resolve(os.homedir(), folder.replace(/^(?:~|\$HOME|\$\{HOME\})(?=$|[\\/])/, '.'));
}

function readIfPresent(file: string): string | undefined {
  let bytes: Buffer;
  try {
    bytes = fs.readFileSync(file);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw new UserError(`${file} cannot be read: ${causeOf(error)}.`);
  }
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new UserError(`${file} is not in UTF-8. Save it again as UTF-8.`);
  }
}

interface WrittenTarget {
  path: string;
  remote?: string;
  days?: number;
  files?: number;
}

interface WrittenConfig {
  destinations?: Record<string, string> | null;
  sync?: { days?: number; files?: number; repositories?: (string | WrittenTarget)[] | null } | null;
}

async function parseConfig(text: string, file: string): Promise<WrittenConfig> {
  // Bundled, a CommonJS package has only its default export.
  const [{ default: yaml }, v] = await Promise.all([import('yaml'), import('valibot')]);
  const document = yaml.parseDocument(text.replace(/\r\n?/g, '\n'));
  const [broken] = document.errors;
  // The parser's own message goes on to quote the line, which is not ours to show.
  if (broken) throw new UserError(`${file} is not valid YAML: ${broken.message.split(/:?\n/)[0]}. Mend that line.`);

  const word = (message: string) => v.pipe(v.string(message), v.nonEmpty(message));
  const folder = word('must be a folder');
  const amount = v.optional(v.pipe(v.number('must be a number'), v.minValue(0, 'must not be negative')));
  const keys = (names: string): string => `is missing, misspelt or misplaced. The settings here are ${names}`;
  const target = v.strictObject(
    { path: folder, remote: v.optional(word("must be a remote's name")), days: amount, files: amount },
    keys('path, remote, days and files'),
  );
  const repositories = v.array(
    v.lazy((item) => (typeof item === 'string' ? folder : target)),
    'must be a list of folders',
  );
  const schema = v.strictObject(
    {
      version: v.optional(
        v.picklist([VERSION, String(VERSION)], `must be ${VERSION}. A later one needs a newer generic-by-design`),
      ),
      destinations: v.nullish(v.record(v.string(), folder, 'must map names to folders')),
      sync: v.nullish(
        v.strictObject(
          { days: amount, files: amount, repositories: v.nullish(repositories) },
          keys('days, files and repositories'),
        ),
      ),
    },
    keys('version, destinations and sync'),
  );
  const checked = v.safeParse(schema, document.toJS() ?? {});
  if (checked.success) return checked.output;
  const [issue] = checked.issues;
  throw new UserError(`${file}: "${v.getDotPath(issue) ?? 'version'}" ${issue.message}.`);
}
