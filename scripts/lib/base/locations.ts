import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const NAME = 'generic-by-design';
export const SHARED_CONFIG_FILE = `.${NAME}.yaml`;

/** `start` and each folder above it, nearest first. */
export function ancestorsOf(start: string): string[] {
  const parent = path.dirname(start);
  return parent === start ? [start] : [start, ...ancestorsOf(parent)];
}

/** The nearest folder, from `start` upwards, that holds `name`. */
export function findUpwards(start: string, name: string): string | undefined {
  return ancestorsOf(start).find((folder) => fs.existsSync(path.join(folder, name)));
}

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

export function toPosix(file: string): string {
  return file.split(path.sep).join('/');
}

/** Searched for, because this code runs both from the sources and from the bundle. */
export const SKILL_ROOT: string =
  findUpwards(path.dirname(fileURLToPath(import.meta.url)), 'scripts/gbd.mjs') ?? process.cwd();
export const LAUNCHER: string = path.join(SKILL_ROOT, 'scripts', 'gbd.mjs');
/** The file and the argument that start a scan's second thread. */
export const HELPER_SCRIPT: string = path.join(SKILL_ROOT, 'scripts', 'start.cjs');
export const HELPER_ARGUMENT = '--serve-parent';
export const DATA_DIR: string = path.join(SKILL_ROOT, 'scripts', 'data');

export function ownVersion(): string {
  return JSON.parse(fs.readFileSync(path.join(SKILL_ROOT, 'package.json'), 'utf8')).version;
}

/** The XDG specification says to ignore a relative value, which here could land private terms in the artifact. */
function xdgDir(variable: string, fallback: string): string {
  const value = process.env[variable];
  return path.join(value && path.isAbsolute(value) ? value : path.join(os.homedir(), fallback), NAME);
}

export const configDir = (): string => xdgDir('XDG_CONFIG_HOME', '.config');
export const stateDir = (): string => xdgDir('XDG_STATE_HOME', '.local/state');
export const claudeDir = (): string => process.env.CLAUDE_CONFIG_DIR || path.join(os.homedir(), '.claude');
