import type { Command } from 'commander';

interface CommandEntry {
  summary: string;
  load: () => Promise<{ define: (command: Command) => void }>;
}

const entry = (summary: string, load: CommandEntry['load']): CommandEntry => ({ summary, load });

export const COMMANDS: Record<string, CommandEntry> = {
  // Cleaning
  // Gates
  // Publishing
  // Authoring
};
