// Which rules a line's marks call for, and which they allow.
import { addToSet } from './cue-table.ts';
import { Most, Numbers, Units } from './layout.ts';
import { lowestBit, numberAt, setNumber, setUnit } from './memory.ts';

/** Every line has this mark, so a rule that needs no other needs this one. */
const ANY_LINE: i32 = 1 << 29;

enum Gate {
  Calls = 0,
  LetsWordsCount = 1,
  Allows = 2,
  Count = 3,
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

/** Queues the line for the rules that are to see it, if there are any, and forgets what its words cued. */
export function queueLine(start: i32, end: i32, marks: i32): void {
  const line = numberAt(Numbers.Counts);
  let any = 0;
  for (let part = 0; part < Most.SetWidth; part++) {
    let called = 0;
    let counted = 0;
    let allowed = 0;
    for (let rest = marks | ANY_LINE; rest !== 0; rest &= rest - 1) {
      const mark = lowestBit(rest);
      called |= numberAt(setOf(mark, Gate.Calls) + part);
      counted |= numberAt(setOf(mark, Gate.LetsWordsCount) + part);
      allowed |= numberAt(setOf(mark, Gate.Allows) + part);
    }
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
  if (any === 0) return;
  setNumber(Numbers.Lines + line * 3, start);
  setNumber(Numbers.Lines + line * 3 + 1, end);
  setNumber(Numbers.Lines + line * 3 + 2, marks);
  setNumber(Numbers.Counts, line + 1);
}
