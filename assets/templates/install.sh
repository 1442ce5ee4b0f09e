#!/bin/sh
# Installs this configuration into ~/.claude, or into $CLAUDE_CONFIG_DIR. Usage: sh install.sh [--dry-run]
# A file that changes is backed up first. Settings are merged, and where both sides have a value, yours stays.
set -eu

case "$*" in
  '') dry_run='' ;;
  --dry-run) dry_run=yes ;;
  *) echo 'Usage: sh install.sh [--dry-run]' >&2; exit 2 ;;
esac

target=${CLAUDE_CONFIG_DIR:-$HOME/.claude}
case "$target" in /* | ?:*) ;; *) target=$PWD/$target ;; esac
CDPATH='' cd -- "$(dirname -- "$0")"
backup=$target/config-backups/$(date +%Y%m%d-%H%M%S)-$$
work=$(mktemp -d)
trap 'rm -rf -- "$work"' EXIT
changed=0

fail() {
  printf 'install.sh: %s\n' "$1" >&2
  exit 2
}

# Both mergers take: your file, the shipped file, and the folder that commands should name (empty: leave them).
# They print the merged settings, or nothing when there is nothing to add.
merge_with_node() {
  node - "$@" <<'END'
const fs = require('fs');
const same = require('util').isDeepStrictEqual;
const [yourFile, shippedFile, folder] = process.argv.slice(2);
const isObject = (value) => value !== null && typeof value === 'object' && !Array.isArray(value);
const read = (file, reviver) => {
  const text = fs.existsSync(file) ? fs.readFileSync(file, 'utf8').trim() : '';
  const value = JSON.parse(text || '{}', reviver);
  if (!isObject(value)) process.exit(1);
  return value;
};
const relocate = (key, value) => {
  if (!folder || key !== 'command' || typeof value !== 'string') return value;
  return value.replace(/\$HOME\/\.claude(?![\w.-])/g, (_, at) => {
    const isQuoted = value.slice(0, at).split('"').length % 2 === 0;
    return isQuoted ? folder : `"${folder}"`;
  });
};
const merge = (yours, shipped) => {
  if (Array.isArray(yours) && Array.isArray(shipped)) {
    return [...yours, ...shipped.filter((item) => !yours.some((own) => same(own, item)))];
  }
  if (!isObject(yours) || !isObject(shipped) || 'command' in yours || 'url' in yours) return yours;
  const merged = new Map(Object.entries(yours));
  for (const [key, value] of Object.entries(shipped)) merged.set(key, merged.has(key) ? merge(merged.get(key), value) : value);
  return Object.fromEntries(merged);
};
const yours = read(yourFile);
const shipped = read(shippedFile, relocate);
// A placeholder would hide the real variable of the same name.
for (const [name, value] of Object.entries(shipped.env || {})) if (value === '${' + name + '}') delete shipped.env[name];
const merged = merge(yours, shipped);
if (!same(merged, yours)) console.log(JSON.stringify(merged, null, 2));
END
}

merge_with_python() {
  python3 -I - "$@" <<'END'
import json, os, re, sys
your_file, shipped_file, folder = sys.argv[1:]

def read(file, hook=None):
    text = open(file, encoding='utf-8-sig').read().strip() if os.path.exists(file) else ''
    value = json.loads(text or '{}', object_hook=hook)
    if not isinstance(value, dict):
        sys.exit(1)
    return value

def relocate(item):
    command = item.get('command')
    if folder and isinstance(command, str):
        place = lambda match: folder if command[:match.start()].count('"') % 2 else '"' + folder + '"'
        item['command'] = re.sub(r'\$HOME/\.claude(?![\w.-])', place, command)
    return item

def merge(yours, shipped):
    if isinstance(yours, list) and isinstance(shipped, list):
        return yours + [item for item in shipped if item not in yours]
    if not isinstance(yours, dict) or not isinstance(shipped, dict) or 'command' in yours or 'url' in yours:
        return yours
    return {**yours, **{key: merge(yours[key], value) if key in yours else value for key, value in shipped.items()}}

yours, shipped = read(your_file), read(shipped_file, relocate)
if isinstance(shipped.get('env'), dict):
    shipped['env'] = {name: value for name, value in shipped['env'].items() if value != '${' + name + '}'}
merged = merge(yours, shipped)
if merged != yours:
    sys.stdout.buffer.write((json.dumps(merged, indent=2, ensure_ascii=False) + '\n').encode())
END
}

# Commands name $HOME/.claude without quotes, which is right unless the folder is elsewhere or has a space in its path.
folder_for_commands() {
  if [ "${target%/}" != "$HOME/.claude" ]; then
    printf '%s' "${target%/}" | sed 's/[\\"$`]/\\&/g'
  else
    case "$HOME" in *[[:space:]]*) printf '%s' '$HOME/.claude' ;; esac
  fi
}

prepare_merge() {
  if command -v node >/dev/null; then
    merger=merge_with_node
  elif command -v python3 >/dev/null; then
    merger=merge_with_python
  else
    fail "merging $1 needs node or python3. Install either and run this again. Nothing was changed."
  fi
  "$merger" "$target/$1" "./$1" "$(folder_for_commands)" >"$work/$1" 2>/dev/null ||
    fail "$target/$1 or the shipped $1 is not a valid JSON object. Mend it and run this again. Nothing was changed."
}

# put SOURCE PATH: copies SOURCE to PATH in the target, after backing up what is there.
put() {
  if cmp -s -- "$1" "$target/$2"; then return; fi
  changed=$((changed + 1))
  if [ -e "$target/$2" ]; then printf 'update  %s\n' "$2"; else printf 'add     %s\n' "$2"; fi
  if [ -n "$dry_run" ]; then return; fi
  if [ -e "$target/$2" ]; then
    (umask 077 && mkdir -p -- "$(dirname -- "$backup/$2")")
    cp -p -- "$target/$2" "$backup/$2"
  fi
  mkdir -p -- "$(dirname -- "$target/$2")"
  cat -- "$1" >"$target/$2"
  if [ -x "$1" ]; then chmod +x "$target/$2"; fi
}

is_in_linked_skill() {
  skill=${1#skills/}
  [ "$skill" != "$1" ] && [ -L "$target/skills/${skill%%/*}" ]
}

# One line for each file, "HOW PATH": what the manifest lists, then what was added to the repository by hand.
[ -f export-manifest.txt ] || fail 'export-manifest.txt is missing. Run this script from a full copy of the repository.'
{
  tr -d '\r' <export-manifest.txt | grep -v '^#' | cut -d ' ' -f 2-
  for name in skills commands agents rules hooks output-styles; do
    if [ -d "$name" ]; then find "$name" -type f | sort | sed 's/^/copy /'; fi
  done
} | awk '{ file = substr($0, length($1) + 2) } $1 != "repo" && !seen[file]++' >"$work/list"

while read -r how file; do
  case "/$file/" in //* | */../*) fail "the manifest lists $file, which is outside the configuration folder." ;; esac
  [ -f "./$file" ] || continue
  [ ! -d "$target/$file" ] || fail "$target/$file is a folder, where a file belongs. Move it away. Nothing was changed."
  if [ "$how" = merge ]; then prepare_merge "$file"; fi
done <"$work/list"

while read -r how file; do
  [ -f "./$file" ] || continue
  if is_in_linked_skill "$file"; then
    printf 'skip    %s (your copy of this skill is a link)\n' "$file"
  elif [ "$how" = merge ]; then
    if [ -s "$work/$file" ]; then put "$work/$file" "$file"; fi
  elif [ "$how" = copy ] || [ ! -e "$target/$file" ]; then
    put "./$file" "$file"
  fi
done <"$work/list"

if [ -n "$dry_run" ]; then
  printf 'Files that would change in %s: %s\n' "$target" "$changed"
else
  printf 'Files changed in %s: %s\n' "$target" "$changed"
fi
if [ -d "$backup" ]; then printf 'The earlier versions are in %s\n' "$backup"; fi
