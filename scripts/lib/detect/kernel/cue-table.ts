// Which rules each word or pair of words cues. A collision of hashes merely shows a rule a line in vain.
import { Unit } from './characters.ts';
import { mix, spread } from './hash.ts';
import { Bytes, Most, Numbers } from './layout.ts';
import { byteAt, numberAt, setByte, setNumber, times, unitAt } from './memory.ts';
import { addStart } from './starts.ts';

/** What the table says about a word. */
enum Role {
  AnyCase = 1,
  Capitalised = 2,
  OpensPair = 4,
  /** A rule asks where it stands. */
  Located = 8,
}
const ROLE_BITS: i32 = 4;

let slotBits: i32 = 0;
/** After the slots, two sets for each entry: the rules that it cues in any case, and those that it cues with a capital. */
let sets: i32 = 0;
let entries: i32 = 0;

export function pairOf(first: i32, second: i32): i32 {
  return times(first, 0x01000193) ^ second;
}

/** Lays out a table for this many cues, and returns the index of the number after it. The caller zeroes it. */
export function openTable(cues: i32): i32 {
  // A pair takes two entries, and a slot two numbers: a hash, and its entry's number above its roles.
  for (slotBits = 1; 1 << slotBits <= cues * 2; ) slotBits++;
  sets = Numbers.Table + (2 << slotBits);
  entries = 0;
  return sets + cues * 4 * Most.SetWidth;
}

/** Where the hash stands among the slots, or would. */
function slotOf(hash: i32): i32 {
  let slot = spread(hash, slotBits);
  while (numberAt(Numbers.Table + slot * 2 + 1) !== 0 && numberAt(Numbers.Table + slot * 2) !== hash)
    slot = (slot + 1) & ((1 << slotBits) - 1);
  return Numbers.Table + slot * 2;
}

/** Gives the hash a role, and returns its entry's number. */
function enter(hash: i32, role: i32): i32 {
  const slot = slotOf(hash);
  const known = numberAt(slot + 1);
  const entry = (known !== 0 ? known : entries++ << ROLE_BITS) | role;
  setNumber(slot, hash);
  setNumber(slot + 1, entry);
  const at = Bytes.Filter + ((hash & 0xffff) >> 2);
  setByte(at, byteAt(at) | (((role & Role.Capitalised) !== 0 ? 2 : 3) << ((hash & 3) << 1)));
  return entry >> ROLE_BITS;
}

export function addToSet(set: i32, rule: i32): void {
  setNumber(set + (rule >> 5), numberAt(set + (rule >> 5)) | (1 << (rule & 31)));
}

/** Enters the cues in the text, one a line. */
export function addCues(start: i32, end: i32, rule: i32, areCapitalised: boolean, areLocated: boolean): void {
  const located = areLocated ? Role.Located : 0;
  for (let at = start; at < end; at++) {
    let hash = 0;
    for (; at < end && unitAt(at) !== Unit.LineFeed && unitAt(at) !== Unit.Space; at++) hash = mix(hash, unitAt(at));
    const isPair = unitAt(at) === Unit.Space;
    if (isPair) {
      enter(hash, Role.OpensPair);
      let second = 0;
      for (at++; at < end && unitAt(at) !== Unit.LineFeed; at++) second = mix(second, unitAt(at));
      hash = pairOf(hash, second);
    }
    if (areCapitalised && !isPair)
      addToSet(sets + (enter(hash, Role.Capitalised | located) * 2 + 1) * Most.SetWidth, rule);
    else addToSet(sets + enter(hash, Role.AnyCase | located) * 2 * Most.SetWidth, rule);
  }
}

// @inline
function mayBeListed(hash: i32, isLowerCase: boolean): boolean {
  const bits = byteAt(Bytes.Filter + ((hash & 0xffff) >> 2)) >> ((hash & 3) << 1);
  return (bits & (isLowerCase ? 1 : 2)) !== 0;
}

/** Notes the rules that the word at `start`, or a part of it, cues. Says whether a pair opens with it. */
// @inline
export function note(hash: i32, isLowerCase: boolean, start: i32): boolean {
  return mayBeListed(hash, isLowerCase) && noteListed(hash, isLowerCase, start, start);
}

// @inline
export function notePair(hash: i32, first: i32, second: i32): void {
  if (mayBeListed(hash, true)) noteListed(hash, true, first, second);
}

function noteListed(hash: i32, isLowerCase: boolean, first: i32, second: i32): boolean {
  const entry = numberAt(slotOf(hash) + 1);
  if ((entry & (isLowerCase ? Role.AnyCase : Role.AnyCase | Role.Capitalised)) !== 0) {
    setNumber(Numbers.IsCued, 1);
    const anyCase = sets + (entry >> ROLE_BITS) * 2 * Most.SetWidth;
    const capitalised = isLowerCase ? anyCase : anyCase + Most.SetWidth;
    for (let at = 0; at < Most.SetWidth; at++)
      setNumber(Numbers.Cued + at, numberAt(Numbers.Cued + at) | numberAt(anyCase + at) | numberAt(capitalised + at));
    if ((entry & Role.Located) !== 0) {
      addStart(first);
      addStart(second);
    }
  }
  return (entry & Role.OpensPair) !== 0;
}
