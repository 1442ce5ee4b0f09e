// Which rules a line's marks call for, and which they allow.
import { addToSet } from './cue-table.ts';
import { spread } from './hash.ts';
import { Most, Numbers, Queued, Units } from './layout.ts';
import { lowestBit, numberAt, setNumber, setUnit } from './memory.ts';
import { countOfStarts } from './starts.ts';

/** Every line has this mark, so a rule that needs no other needs this one. */
const ANY_LINE: i32 = 1 << 29;

enum Gate {
  Calls = 0,
  LetsWordsCount = 1,
  Allows = 2,
  Count = 3,
}

/** A known combination is its marks, whether they call for any rule, and then a set for each gate. */
enum Known {
  CallsAny = 1,
  Sets = 2,
  SlotBits = 9,
  Width = 16,
}

function setOf(mark: i32, gate: i32): i32 {
  return Numbers.Gates + (mark * Gate.Count + gate) * Most.SetWidth;
}

function open(gate: i32, marks: i32, rule: i32): void {
  for (let rest = marks; rest !== 0; rest &= rest - 1) addToSet(setOf(lowestBit(rest), gate), rule);
}

export function addGates(rule: i32, marks: i32, wordsNeed: i32, needs: i32): void {
  open(Gate.Calls, marks, rule);
  open(Gate.LetsWordsCount, wordsNeed !== 0 ? wordsNeed : ANY_LINE, rule);
  open(Gate.Allows, needs !== 0 ? needs : ANY_LINE, rule);
}

/** Where the combination of these marks stands. A few of them make up most lines. */
function knownOf(marks: i32): i32 {
  const slot = Numbers.KnownGates + spread(marks, Known.SlotBits) * Known.Width;
  if (numberAt(slot) === marks) return slot;
  setNumber(slot, marks);
  setNumber(slot + Known.CallsAny, 0);
  for (let at = 0; at < Gate.Count * Most.SetWidth; at++) {
    let rules = 0;
    for (let rest = marks; rest !== 0; rest &= rest - 1) rules |= numberAt(setOf(lowestBit(rest), 0) + at);
    setNumber(slot + Known.Sets + at, rules);
    if (rules !== 0 && at < Most.SetWidth) setNumber(slot + Known.CallsAny, 1);
  }
  return slot;
}

/** Queues the line for the rules that are to see it, and forgets what its words cued. Says whether there are any. */
export function queueLine(start: i32, end: i32, marks: i32): boolean {
  const known = knownOf(marks | ANY_LINE);
  if ((numberAt(known + Known.CallsAny) | numberAt(Numbers.IsCued)) === 0) return false;
  setNumber(Numbers.IsCued, 0);
  const line = numberAt(Numbers.Counts);
  const gates = known + Known.Sets;
  let any = 0;
  for (let part = 0; part < Most.SetWidth; part++) {
    const called = numberAt(gates + Gate.Calls * Most.SetWidth + part);
    const counted = numberAt(gates + Gate.LetsWordsCount * Most.SetWidth + part);
    const allowed = numberAt(gates + Gate.Allows * Most.SetWidth + part);
    const chosen = (called | (numberAt(Numbers.Cued + part) & counted)) & allowed;
    setNumber(Numbers.Cued + part, 0);
    any |= chosen;
    for (let rest = chosen; rest !== 0; rest &= rest - 1) {
      const rule = part * 32 + lowestBit(rest);
      const count = numberAt(Numbers.Counts + 1 + rule);
      setUnit(Units.Queues + rule * Most.Lines + count, line);
      setNumber(Numbers.Counts + 1 + rule, count + 1);
    }
  }
  if (any === 0) return false;
  const at = Numbers.Lines + line * Queued.Width;
  setNumber(at + Queued.Start, start);
  setNumber(at + Queued.End, end);
  setNumber(at + Queued.Marks, marks);
  setNumber(at + Queued.StartsEnd, countOfStarts());
  setNumber(Numbers.Counts, line + 1);
  return true;
}
