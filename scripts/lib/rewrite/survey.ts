// What a rewrite must know of the artifact as a whole: its files, and the packages that it defines and fetches.
import fs from 'node:fs';
import path from 'node:path';
import { ancestorsOf, findUpwards, isInside, toPosix } from '../base/locations.ts';
import { once } from '../base/text.ts';
import type { Document } from '../source/document.ts';

const MANIFEST =
  /(?:^|\/)(?:package\.json|[\w.-]*requirements[\w.-]*\.(?:txt|in)|pyproject\.toml|Cargo\.toml|Pipfile|setup\.py|Gemfile)$/;
const PROGRAM = /\.(?:[cm]?[jt]sx?|py|rb|go|rs|java|kt|cs|php|swift|sh|bash|zsh|ps1|tf)$/;
const LOCAL_SOURCE = /^(?:workspace|file|link|portal):/;
const SCRIPT_IMPORT =
  /(?:\b(?:import|export|const|let|var)\b([^;'"=]{0,600}?)(?:\bfrom|= *(?:await +)?(?:require|import)\()|\b(?:import|require)\(?) *['"]([@\w][^'"\n]{0,200})['"]/g;
const PYTHON_IMPORT = /^[ \t]{0,40}(?:from +(\w+)[\w.]* +import +(\([^)]{0,1000}\)|.{0,400})|import +(\w+))/gm;

/** Registries and module systems take these spellings as one name. */
export const packageKey = (name: string): string => name.toLowerCase().replace(/[-_]+/g, '-');

interface Packages {
  own: Set<string>;
  fetched: Set<string>;
}

export class Survey {
  /** The replacements are only shown, and there is too much text to work each one out exactly. */
  isSketch = false;
  /** Whether any file is a program, which may read the values in the others. */
  hasPrograms = false;
  isMaskedVendor: (vendor: string) => boolean = () => false;
  private readonly root: string | null;
  private readonly paths = new Set<string>();
  private readonly names = new Set<string>();
  private readonly manifests: Document[] = [];
  private readonly ignoreFiles = new Map<string, string>();
  private readonly inFileName = new Map<string, boolean>();
  private readonly imported = new WeakMap<Document, Set<string>>();
  private readonly stems = once(() => new Set([...this.names].map((name) => packageKey(name.split('.')[0] ?? ''))));
  readonly packages: () => Promise<Packages> = once(() => this.readManifests());

  constructor(root: string | null) {
    this.root = root;
  }

  observe(document: Document): void {
    if (!document.editable) return;
    this.hasPrograms ||= PROGRAM.test(document.path.slice(-8));
    if (document.part === 'name') {
      this.paths.add(document.path);
      this.names.add(document.text.toLowerCase());
    } else if (document.part === 'content' && MANIFEST.test(document.path.slice(-80))) this.manifests.push(document);
    else if (document.part === 'content' && document.path.endsWith('.gitignore'))
      this.ignoreFiles.set(document.path, document.text);
  }

  hasPath(file: string): boolean {
    return this.paths.has(file);
  }

  /** Whether an ignore file lists this path under `base`, or a folder of it. A wildcard matches strangers' files too. */
  async isIgnoredByName(file: string, base: string): Promise<boolean> {
    const { default: ignore } = await import('ignore');
    if (path.posix.relative(base, file).startsWith('../')) return false;
    const root = this.root ?? '.';
    const inside = [...this.ignoreFiles].map(([at, text]) => ({ folder: path.join(root, path.dirname(at)), text }));
    return [...inside, ...this.ignoreFilesAbove()].some(({ folder, text }) => {
      const names = ignore().add(text.split(/\r?\n/).filter((line) => !/\*[^/]*\/?$/.test(line)));
      const lists = (wanted: string): boolean => {
        const relative = toPosix(path.relative(folder, path.join(root, wanted)));
        return ignore.isPathValid(relative) && (names.ignores(relative) || names.ignores(`${relative}/`));
      };
      // A line that ignores the whole skill knows of no file in it.
      return lists(file) && !lists(base);
    });
  }

  private readonly ignoreFilesAbove = once(() => (this.root === null ? [] : ignoreFilesAbove(this.root)));

  hasFileNamed(name: string): boolean {
    return this.names.has(name.toLowerCase());
  }

  isInFileName(text: string): boolean {
    const wanted = text.toLowerCase();
    const known = this.inFileName.get(wanted) ?? this.allNames().includes(wanted);
    this.inFileName.set(wanted, known);
    return known;
  }

  private readonly allNames = once(() => [...this.names].join('/'));

  /** The folders that a file's relative paths may start from: the skill that holds it, else the artifact. */
  basesOf(file: string): { base: string; name: string }[] {
    for (let base = path.posix.dirname(file); base !== '.'; base = path.posix.dirname(base)) {
      if (this.paths.has(`${base}/SKILL.md`)) return [{ base, name: path.posix.basename(base) }];
    }
    const name = path.basename(this.root ?? '.');
    // A folder such as ~/.claude is in the same place for everyone, so paths into it stay under the home.
    return name.startsWith('.') ? [] : [{ base: '.', name }];
  }

  /** The modules that a program imports from outside the artifact, and the names that it takes from them. */
  async foreignNames(document: Document): Promise<Set<string>> {
    const known = this.imported.get(document);
    if (known) return known;
    const { own, fetched } = await this.packages();
    const names = new Set<string>();
    const isOwn = (module: string): boolean => own.has(packageKey(module)) || this.stems().has(packageKey(module));
    const add = (module: string, bindings = ''): void => {
      names.add(packageKey(module));
      for (const [name] of bindings.replace(/\bas +\w+/g, '').matchAll(/\w+/g)) names.add(name);
    };
    if (/\.pyi?$/.test(document.path)) {
      for (const [, from, bindings, plain] of document.text.matchAll(PYTHON_IMPORT)) {
        if (!isOwn(from ?? plain ?? '')) add(from ?? plain ?? '', bindings);
      }
    } else if (/\.(?:[cm]?[jt]sx?|vue|svelte)$/.test(document.path)) {
      for (const [, clause = '', source = ''] of document.text.matchAll(SCRIPT_IMPORT)) {
        const [module = ''] = /^(?:@[^/]+\/)?[^/]+/.exec(source) ?? [];
        if (module.startsWith('@') ? fetched.has(packageKey(module)) : !isOwn(module))
          add(module, /\{[^}]*\}/.exec(clause)?.[0]);
      }
    }
    this.imported.set(document, names);
    return names;
  }

  private async readManifests(): Promise<Packages> {
    const own = new Set<string>();
    const fetched = new Set<string>();
    const require = (specifier: string): void =>
      void fetched.add(packageKey(/^[@\w][\w./-]*/.exec(specifier)?.[0] ?? ''));
    const visit = (value: unknown, key: string, inDependencies: boolean): void => {
      if (typeof value === 'string' && key === 'name') own.add(packageKey(value));
      if (typeof value !== 'object' || value === null) return;
      const lists = inDependencies || /dependenc|requires|packages$/i.test(key);
      for (const [name, inner] of Object.entries(value)) {
        if (!lists) {
          if (key === '' || /^(?:project|package|tool|poetry|workspace|build-system)$/.test(key))
            visit(inner, name, false);
        } else if (Array.isArray(value)) require(String(inner));
        else if (Array.isArray(inner)) visit(inner, name, true);
        else if (LOCAL_SOURCE.test(String(inner)) || inner?.path) own.add(packageKey(name));
        else require(name);
      }
    };
    for (const { path: file, text } of this.manifests) {
      if (/\.(?:json|toml)$|Pipfile$/.test(file)) visit(await parsed(file, text), '', false);
      else for (const specifier of listedIn(file, text)) require(specifier);
    }
    for (const name of [...own, '']) fetched.delete(name);
    return { own, fetched };
  }
}

/** Those of the work tree that holds the artifact. */
function ignoreFilesAbove(root: string): { folder: string; text: string }[] {
  const top = findUpwards(root, '.git');
  const folders = ancestorsOf(root)
    .slice(1)
    .filter((folder) => top !== undefined && isInside(top, folder));
  return folders.flatMap((folder) => {
    try {
      return [{ folder, text: fs.readFileSync(path.join(folder, '.gitignore'), 'utf8') }];
    } catch {
      // Without it, the path is masked like any other.
      return [];
    }
  });
}

async function parsed(file: string, text: string): Promise<unknown> {
  const parse = file.endsWith('.json') ? JSON.parse : (await import('smol-toml')).parse;
  try {
    return parse(text);
  } catch {
    // A manifest that does not parse fetches nothing.
    return undefined;
  }
}

function listedIn(file: string, text: string): string[] {
  if (file.endsWith('Gemfile')) return text.match(/(?<=\bgem ["'])[\w-]+/g) ?? [];
  if (file.endsWith('setup.py'))
    return /install_requires *= *\[[^\]]*/.exec(text)?.[0].match(/(?<=["'])\w[\w.-]*/g) ?? [];
  return text.split('\n');
}
