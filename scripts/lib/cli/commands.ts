import type { Command } from 'commander';

interface CommandEntry {
  summary: string;
  load: () => Promise<{ define: (command: Command) => void }>;
}

const entry = (summary: string, load: CommandEntry['load']): CommandEntry => ({ summary, load });

export const COMMANDS: Record<string, CommandEntry> = {
  // Cleaning
  scan: entry('Find what gives the author away', () => import('./scan.ts')),
  read: entry('Print the text as a stranger would get it', () => import('./read.ts')),
  triage: entry('Decide to keep or mask open findings', () => import('./triage.ts')),
  replace: entry('Mask what was found: a diff, in place, or as a clean copy', () => import('./replace.ts')),
  undo: entry('Take back the last replace --apply', () => import('./undo.ts')),
  'validate-skill': entry('Check that skills follow the rules', () => import('./validate-skill.ts')),
  'self-scan': entry('Check this skill against its own rules', () => import('./self-scan.ts')),
  // Gates
  guard: entry('Keep it clean: gates for git and for the agent, and backups', () => import('./guard.ts')),
  // Publishing
  export: entry('Turn a config folder into a repository for others', () => import('./export.ts')),
  share: entry('Move an installed skill into a repository and link it back', () => import('./share.ts')),
  push: entry('Send a skill to a SkillNote registry', () => import('./push.ts')),
  install: entry('Install a skill from git, an archive or a folder', () => import('./install.ts')),
  audit: entry('Grade skills, and say whether they are ready for strangers', () => import('./audit.ts')),
  package: entry('Make a .skill zip to upload', () => import('./package.ts')),
  release: entry('Version, tag and push a repository of skills', () => import('./release.ts')),
  catalog: entry("Refresh the README's table of skills, and a searchable page", () => import('./catalog.ts')),
  // Authoring
  generalize: entry('Turn a personal skill into one that asks its new owner', () => import('./generalize.ts')),
  adapt: entry('Port a skill to another stack or project', () => import('./adapt.ts')),
  convert: entry('Make a skill from a subagent, command, rule or prompt', () => import('./convert.ts')),
  init: entry('Start a new skill from a template', () => import('./init.ts')),
  permissions: entry("Propose narrow allow rules for a skill's commands", () => import('./permissions.ts')),
};
