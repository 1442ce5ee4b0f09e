import { TELLING } from '../flags.ts';
import { isGivenName } from '../lexicon.ts';
import { type Certainty, type Line, type Match, type Rule, SPECIFIC } from '../rule.ts';
import { cellsUnder } from '../structure.ts';
import {
  coinedParts,
  groupRange,
  isAnybody,
  isKnownWord,
  isPlaceholder,
  isSampleId,
  matchesOf,
  partsOf,
  rangeOf,
  textBefore,
} from '../words.ts';

const NAMES_MACHINE = "names one of the author's machines";
const ANY_MACHINE = /^[A-Z_]+$|host|server$|^remote/;

function machine(name: string, start: number, isCertainlyHost: boolean): Match[] {
  const parts = partsOf(name);
  const isAfterPerson =
    parts.length > 1 && parts.some((part) => isGivenName(part.replace(/s$/, '')) && !isKnownWord(part));
  const isOwnName = isAfterPerson || coinedParts(name).length > 0;
  const isNumbered = /\d$/.test(name);
  const isCompound = /[\d-]/.test(name);
  if (!/^[A-Za-z][\w-]+$/.test(name) || isPlaceholder(name)) return [];
  if (!isOwnName && (ANY_MACHINE.test(name) || !(isCompound || isCertainlyHost))) return [];
  return [
    {
      start,
      end: start + name.length,
      shape: { kind: 'host-alias' },
      certainty: isOwnName ? 'likely' : 'ambiguous',
      reason: NAMES_MACHINE,
      owner: name,
      flags: isCertainlyHost && isNumbered ? SPECIFIC : undefined,
      // A name made of plain words may also be a command's or a folder's.
      recurs: isOwnName || isNumbered,
    },
  ];
}

function login(user: string | undefined, start: number, certainty: Certainty): Match[] {
  if (!user || user.length < 3 || isAnybody(user)) return [];
  const word = user.toLowerCase();
  const isRole = (isKnownWord(word) || partsOf(user).every(isKnownWord)) && !isGivenName(word);
  if (isRole) return [];
  return [
    {
      start,
      end: start + user.length,
      category: 'person',
      shape: { kind: 'name', of: 'handle' },
      certainty,
      reason: 'a login name',
      teaches: [{ name: user, of: 'handle' }],
    },
  ];
}

const NAME = String.raw`[A-Za-z][\w-]{1,40}`;
const SSH_OPTIONS = String.raw`(?:-[BbcDEeFIiJLlmOopQRSWw] ?[^\s]{1,120} |-[a-zA-Z46]{1,6} ){0,8}`;
const SSH_TARGET = new RegExp(
  String.raw`(?<![\w./-])(?:ssh|mosh|sftp|ssh-copy-id|autossh) ${SSH_OPTIONS}(?:([\w.-]{1,32})@)?(${NAME}|[\w.-]{1,80})(?![\w@/=-]|\.\w)`,
  'g',
);
const COPY_TARGET = new RegExp(String.raw`(?<=\s)(?:([\w.-]{1,32})@)?(${NAME}):(?=[~/][^/]|[\w.-]{1,40}/|$)`, 'g');

function* loginTargets({ text }: Line): Iterable<Match> {
  const copies = /\b(?:scp|rsync) /.test(text) ? matchesOf(COPY_TARGET, text) : [];
  for (const match of [...matchesOf(SSH_TARGET, text), ...copies]) {
    const [whole, user, host = ''] = match;
    const { start, end } = groupRange(match, 2);
    const before = textBefore(text, match.index, 2);
    const standsAlone = /(?:^|[`$(] ?)$/.test(before) && /^(?:`|$| ["'])/.test(text.slice(end, end + 2));
    const isCommand = user !== undefined || whole.endsWith(':') || standsAlone;
    // In prose, "ssh key-pair" is no command.
    if (!isCommand && /[a-z] $/.test(before) && !coinedParts(host).length) continue;
    yield* login(user, start - (user?.length ?? 0) - 1, 'likely');
    yield* machine(host, start, isCommand);
  }
}

const SSH_CONFIG = new RegExp(String.raw`^\s{0,12}(?:Host|HostName|ProxyJump) (${NAME})\s*$`);
const SSH_USER = /\n[ \t]{1,12}User ([\w.-]{3,32})\s*?(?:\n|$)/;
const NAMED_MACHINE = new RegExp(
  String.raw`(?:\b|_)(?:host_?name|ssh[ _-]?(?:host|alias)|remote_host|machine)\b["'*]{0,2} ?[:=]?[* ]{0,3}["'\x60](${NAME})["'\x60]`,
  'gi',
);
/** A setting or a fact sheet, where the name ends the line. */
const STATED_MACHINE = new RegExp(
  String.raw`^[\s*|-]{0,8}(?:export )?(?:\w{1,20}_)?(?:host(?:name)?|server|machine|node)\*{0,2} ?[:=|][* ]{0,4}["'\x60]?(${NAME})["'\x60]?(?: \(| ?\||\s*$)`,
  'i',
);

function* configuredMachines({ text, start, document }: Line): Iterable<Match> {
  const configured = text.length < 80 ? SSH_CONFIG.exec(text) : null;
  if (configured) {
    yield* machine(configured[1] ?? '', groupRange(configured).start, true);
    const user = SSH_USER.exec(document.text.slice(start, start + 300).split(/\n\s*Host /)[0] ?? '');
    if (user) yield* login(user[1], groupRange(user).start, 'likely');
  }
  const stated = STATED_MACHINE.exec(text);
  const isStated = stated && /[\d-]/.test(stated[1] ?? '') && !/^[a-z]+_|^v\d/.test(stated[1] ?? '');
  for (const match of [...matchesOf(NAMED_MACHINE, text), ...(isStated ? [stated] : [])]) {
    yield* machine(match[1] ?? '', groupRange(match).start, false);
  }
}

const PROMPT =
  /(?<![\w.-])([a-z][\w.-]{1,31})@([A-Za-z][\w-]{1,40})(?=:[~/][^\s]{0,80}[$#]| [~\w/.-]{1,40}(?: %|\][$#])| MINGW)/g;

function* prompts({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(PROMPT, text)) {
    yield* login(match[1], match.index, 'sure');
    yield* machine(match[2] ?? '', groupRange(match, 2).start, true);
  }
}

/** Names that Windows, macOS and the clouds make up for a machine. */
const GENERATED =
  /(?<![\w-])(?:(?:DESKTOP|LAPTOP|WIN)-(?=[A-Z]{0,10}\d)[A-Z\d]{7,11}|[A-Z][a-z]{2,15}s-(?:MacBook(?:-Pro|-Air)?|MBP|iMac|Mac-(?:mini|Studio))(?:-\d)?|gke-[a-z\d-]{3,60}-[\da-f]{8}-[a-z\d]{4}|aks-[a-z\d]{1,12}-\d{8}-vmss[a-z\d]{6}|ip-(?:10|172|192)(?:-\d{1,3}){3})(?![\w-]|\.[a-z])/g;
/** The server in `nas:/volume1/x` or `//nas/share`. */
const FILE_SERVER = new RegExp(
  String.raw`(?<![\w./:@-])(?:(${NAME})(?=:/(?:vol|export|mnt|srv))|//(${NAME})(?=/[A-Za-z]))`,
  'g',
);

function* generatedNames({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(GENERATED, text)) {
    const [name] = match;
    if (isSampleId(name.replace(/-vmss.*/, '')) || isPlaceholder(name) || /^(?:John|Jane|User)s-/.test(name)) continue;
    const certainty = name.startsWith('ip-') ? 'ambiguous' : 'likely';
    yield { ...rangeOf(match), shape: { kind: 'host-alias' }, certainty, reason: NAMES_MACHINE, recurs: true };
  }
}

function* fileServers({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(FILE_SERVER, text)) {
    const group = match[1] ? 1 : 2;
    const name = match[group] ?? '';
    if (/nas|fs\d|srv/i.test(name))
      yield* machine(name, groupRange(match, group).start, false).map((one) => ({ ...one, flags: TELLING }));
  }
}

const MACHINE_COLUMN = /^(?:host(?: ?name)?|machine|server|node|vm|device|(?:ssh )?alias)s?$/i;

/** An inventory: the names under a table's "Host" or "Machine". */
function* tabledMachines(line: Line): Iterable<Match> {
  for (const { text, start } of cellsUnder(line, MACHINE_COLUMN)) {
    const cell = /^ {0,40}[`*]{0,2}([a-z][a-z\d-]{2,40})[`*]{0,2} {0,80}$/.exec(text);
    if (cell) yield* machine(cell[1] ?? '', start + groupRange(cell).start, false);
  }
}

export const machineNameRules: Rule[] = [
  {
    id: 'tabled-machine',
    category: 'internal-host',
    description: "A machine's name in a table of them.",
    cues: {
      capitalised: ['host', 'hosts', 'hostname', 'machine', 'server', 'node', 'vm', 'device', 'alias'],
      sign: /^\|/,
    },
    find: tabledMachines,
  },
  {
    id: 'machine-name',
    category: 'internal-host',
    description: "A machine's name or SSH alias, and the login used on it.",
    cues: {
      words: ['ssh', 'mosh', 'sftp', 'autossh', 'scp', 'rsync', 'host', 'hostname', 'proxyjump', 'machine'],
      capitalised: ['server'],
    },
    *find(line) {
      if (/(?:ssh|mosh|sftp|copy-id|scp|rsync) /.test(line.text)) yield* loginTargets(line);
      yield* configuredMachines(line);
    },
  },
  {
    id: 'generated-machine-name',
    category: 'internal-host',
    description: 'A name that a system or a cloud gave to one machine.',
    cues: {
      words: ['gke', 'aks', 'ip 10', 'ip 172', 'ip 192', 'macbook', 'mbp', 'imac', 'mac mini', 'mac studio'],
      capitalised: ['desktop', 'laptop', 'win'],
    },
    find: generatedNames,
  },
  {
    id: 'file-server',
    category: 'internal-host',
    description: 'The server of a mounted share.',
    cues: { words: ['cifs', 'smbfs', 'smbclient', 'nfs', 'volume1', 'volume2'], wordsNeed: ['slash'] },
    find: fileServers,
  },
  {
    id: 'shell-prompt',
    category: 'internal-host',
    description: 'The user and machine in a pasted shell prompt.',
    cues: { marks: ['at'], sign: /[\w.-]@[A-Za-z][\w-]{1,40}[: ]/ },
    find: prompts,
  },
];
