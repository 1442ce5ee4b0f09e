// Names that an agent makes up for one account or one conversation, and that end up in its instructions.
import type { Line, Match, Rule } from '../rule.ts';
import { groupRange, isPlaceholder, isSampleId, matchesOf } from '../words.ts';
import { idMatch } from './ids.ts';

const CONNECTOR = /mcp__([\da-f]{8}(?:[-_][\da-f]{4}){3}[-_][\da-f]{12})(?![a-z\d])/gi;

function connectorIds({ text }: Line): Match[] {
  return matchesOf(CONNECTOR, text)
    .filter(({ 1: id = '' }) => !isSampleId(id))
    .map((match) => idMatch(groupRange(match), 'sure', "the id of one account's connector, in a tool's name"));
}

/** Three words or more, perhaps after the opening of the prompt; or a title and a hash. */
const PLAN =
  /\.(?:claude|cursor)[\\/]{1,2}plans[\\/]{1,2}([a-z\d]{1,24}(?:-[a-z\d]{1,24}){2,16}(?=\.md\b)|[\w-]{1,80}_[\da-f]{8}(?=\.plan\.md\b))/g;
const TEMPLATE = /^(?:my|your|some|example|sample)-|\b(?:yyyy|slug|adjective)\b|-name$/;

function planFiles({ text }: Line): Match[] {
  return matchesOf(PLAN, text)
    .filter(({ 1: name = '' }) => !TEMPLATE.test(name) && !name.split('-').every(isPlaceholder))
    .map((match) => ({
      ...groupRange(match),
      shape: { kind: 'name', of: 'project' },
      certainty: 'likely',
      reason: 'names the plan of one conversation with an agent, which no reader has',
      recurs: true,
    }));
}

export const agentNameRules: Rule[] = [
  {
    id: 'connector-id',
    category: 'resource-id',
    description: "A connector's id in the name of an MCP tool.",
    cues: { words: ['mcp'], wordsNeed: ['token'], sign: /mcp__[\da-f]{8}/i },
    find: connectorIds,
  },
  {
    id: 'plan-file',
    category: 'resource-id',
    description: 'The generated name of a plan that an agent saved.',
    cues: { words: ['plans'], wordsNeed: ['slash'], sign: /\.(?:claude|cursor)[\\/]{1,2}plans/ },
    find: planFiles,
  },
];
