import type { Command } from 'commander';

interface CommandEntry {
  summary: string;
  load: () => Promise<{ define: (command: Command) => void }>;
}

const entry = (summary: string, load: CommandEntry['load']): CommandEntry => ({ summary, load });

export const COMMANDS: Record<string, CommandEntry> = {
  // Cleaning
  'validate-skill': entry('Check that skills follow the rules', () => import('./validate-skill.ts')),
  // Gates
  // Publishing
  audit: entry('Grade skills, and say whether they are ready for strangers', () => import('./audit.ts')),
  package: entry('Make a .skill zip to upload', () => import('./package.ts')),
  release: entry('Version, tag and push a repository of skills', () => import('./release.ts')),
  catalog: entry("Refresh the README's table of skills, and a searchable page", () => import('./catalog.ts')),
  // Authoring
};
