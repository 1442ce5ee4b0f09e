import { type Command, Option } from 'commander';
import pc from 'picocolors';
import { listOf } from '../base/text.ts';
import { BUMPS, planRelease, type ReleaseOptions, type ReleasePlan } from '../publish/release.ts';
import { announceOnGitHub, publishRelease } from '../publish/release-git.ts';
import { printableLines } from '../report/terminal.ts';
import { describeUnread } from '../report/text.ts';
import { addExamples, print } from './shared.ts';

export function define(command: Command): void {
  command
    .argument('<repo>', 'the root of a git repository of skills')
    .option('--apply', 'commit, tag, push, and make the GitHub release')
    .addOption(new Option('--bump <part>', 'raise this part, whatever changed').choices(BUMPS))
    .addOption(new Option('--as <version>', 'release as exactly this version').conflicts('bump'))
    .option('--notes <file>', 'take the notes from this file')
    .option('--remote <name>', 'push there (default: where git push would)')
    .option('--no-push', 'only commit and tag')
    .option('--no-github', 'make no GitHub release')
    .option('--allow-review', 'let undecided review findings pass')
    .action(async (repo: string, options: ReleaseOptions & { github: boolean }) => {
      const plan = await planRelease(repo, options);
      if ('unchangedSince' in plan) {
        print(`Nothing has changed since ${plan.unchangedSince}, so there is nothing to release.`);
        return;
      }
      const { checkout, tag, files } = plan;
      const remote = options.push ? plan.remote : undefined;
      const say = (text: string): void => print(printableLines(plan.hide(text)));
      say(`${describe(plan)}\n\n`);
      const changed = listOf(files.map(({ path }) => path));
      if (!options.apply) {
        const steps = [
          changed && `commit ${changed}`,
          `tag ${tag}`,
          remote && `push ${checkout.branch} and the tag to ${remote.name}`,
          remote && options.github && 'make a GitHub release, if gh is installed and knows that remote',
        ];
        say(`Add --apply to:\n${steps.flatMap((step) => (step ? [`  ${step}`] : [])).join('\n')}`);
        return;
      }
      publishRelease(checkout, plan, remote);
      const steps = [changed && `committed ${changed}`, 'tagged', remote ? `pushed to ${remote.name}` : 'not pushed'];
      say(`Released ${tag}: ${steps.filter(Boolean).join('; ')}.`);
      if (remote && options.github) say(announceOnGitHub(checkout, remote, plan));
    });
  addExamples(command, 'release my-skills', 'release my-skills --apply');
}

function describe({ previousTag, tag, reason, notes, warnings, unread }: ReleasePlan): string {
  const parts = [
    `${previousTag ? `${previousTag} -> ` : ''}${tag} (${reason})`,
    notes.replace(/^(?=.)/gm, '  '),
    warnings.map((warning) => `Warning: ${warning}`).join('\n'),
    describeUnread(unread, false, pc.createColors(false)),
  ];
  return parts.filter(Boolean).join('\n\n');
}
