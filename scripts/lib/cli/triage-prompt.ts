// `triage` at a terminal. Each answer is saved at once, so however the session ends, none is lost.
import readline from 'node:readline';
import pc from 'picocolors';
import { groupBy, plural } from '../base/text.ts';
import { buildReport, type Value } from '../report/format.ts';
import { commandLine, pathArgument, useColour } from '../report/terminal.ts';
import { describeValue } from '../report/text.ts';
import { outcomeOf } from '../report/wording.ts';
import { type Decision, saveDecisions } from '../triage/decisions.ts';
import type { ScanResult } from '../triage/finding.ts';
import { maskOfId } from '../triage/masks.ts';
import { print } from './shared.ts';

/** Undefined once the input has ended. */
type Ask = (question: string) => Promise<string | undefined>;

const CHOICES = ['keep', 'mask', 'replace', 'skip', 'quit'] as const;
const MENU = '[k]eep, [m]ask, [r]eplace with your own text, [s]kip, [q]uit: ';

export async function askOneByOne(folder: string, result: ScanResult): Promise<void> {
  const report = buildReport(result, { target: folder });
  // Reviews come first: a mask needs an answer only where the rules were wrong.
  const undecided = [...report.values.review, ...report.values.mask].filter(({ first }) => !first.decided);
  const values = [...groupBy(undecided, ({ first }) => first.id).values()].map(
    (parts): Value => ({ first: (parts[0] as Value).first, findings: parts.flatMap(({ findings }) => findings) }),
  );
  print(outcomeOf(report));
  const save = (decision: Decision): void => {
    const { id = '' } = decision;
    const covers = result.findings.filter((finding) => finding.id === id);
    saveDecisions(folder, [decision.verdict === 'mask' ? maskOfId(id, covers, decision.with) : decision]);
  };
  const decisions = values.length > 0 ? await interview(values, save) : [];

  const kept = decisions.filter(({ verdict }) => verdict === 'keep').length;
  const masked = decisions.length - kept;
  const left = plural(values.length - decisions.length, 'value');
  print(
    values.length > 0 ? `\nSaved: ${kept} kept, ${masked} to mask. Left as it was: ${left}.` : 'Nothing to decide.',
  );
  const keptIds = new Set(decisions.map(({ id, verdict }) => verdict === 'keep' && id));
  if (masked > 0 || report.values.mask.some(({ first }) => !keptIds.has(first.id))) {
    print(`Next: ${commandLine('replace', ...report.targets.map(pathArgument))}`);
  }
}

async function interview(values: Value[], save: (decision: Decision) => void): Promise<Decision[]> {
  const colours = pc.createColors(useColour(process.stdout));
  const terminal = readline.createInterface({ input: process.stdin, output: process.stdout });
  terminal.on('SIGINT', () => terminal.close());
  let isOpen = true;
  terminal.on('close', () => {
    isOpen = false;
  });
  // Unlike `question`, the iterator keeps the lines that were typed ahead.
  const lines = terminal[Symbol.asyncIterator]();
  const ask: Ask = async (question) => {
    terminal.setPrompt(question);
    if (isOpen) terminal.prompt();
    return (await lines.next()).value?.trim();
  };

  const decisions: Decision[] = [];
  try {
    for (const [index, value] of values.entries()) {
      print(`\n${colours.dim(`${index + 1} of ${values.length}: ${value.first.verdict}`)}`);
      print(describeValue(value, colours));
      const answer = await decide(value.first.id, ask);
      if (answer === 'quit') break;
      if (answer === 'skip') continue;
      save(answer);
      decisions.push(answer);
    }
  } finally {
    terminal.close();
  }
  return decisions;
}

async function decide(id: string, ask: Ask): Promise<Decision | 'skip' | 'quit'> {
  for (;;) {
    const typed = (await ask(MENU))?.toLowerCase() ?? 'quit';
    const choice = typed && CHOICES.find((name) => name.startsWith(typed));
    if (choice === 'skip' || choice === 'quit') return choice;
    if (choice === 'mask') return { verdict: 'mask', id };
    if (!choice) {
      print('Type k, m, r, s or q, then Enter.');
      continue;
    }
    const text = await ask(`${choice === 'keep' ? 'Why can it stay?' : 'Replace it with?'} (Enter goes back) `);
    if (text === undefined) return 'quit';
    if (text) return choice === 'keep' ? { verdict: 'keep', id, reason: text } : { verdict: 'mask', id, with: text };
  }
}
