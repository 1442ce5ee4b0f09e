import { cases } from '../support/marked.ts';

const REAL = 'See /home/toduvale/a.\n\n';
const script = (text: string) => ({ 'run.py': `# ${REAL}${text}\n` });

cases('the day of an event', [
  `${REAL}The old share was dropped ⟦review:2027-03-09⟧.`,
  `${REAL}**Status: AGREED (⟦review:2027-03-09⟧).**`,
  `${REAL}We moved on ⟦review:2027-03-09⟧, and it has been down since ⟦review:2027-04-02⟧.`,
  script('def load():\n    """Reads the new share; the old one was dropped ⟦review:2027-03-09⟧."""'),
  script('LIMIT = 4  # lowered ⟦review:2027-03-09⟧'),
  script('assert parse("closed ⟦keep:2027-03-09⟧")'),
  `${REAL}Last updated ⟦keep:2027-03-09⟧. It was deprecated ⟦keep:2027-04-02⟧.`,
  `${REAL}The API changed on ⟦keep:2027-03-09⟧. Find those created ⟦keep:2027-01-01⟧.`,
  { 'CHANGELOG.md': `${REAL}Fixed ⟦keep:2027-03-09⟧.` },
  'The old share was dropped 2027-03-09.',
]);

cases('an hour in a time zone', [
  `${REAL}It runs at ⟦review:7:45am MST⟧ daily, and again at ⟦review:6 PM PT⟧.`,
  `${REAL}Stand-up is at ⟦review:09:15 CET⟧, or ⟦review:8am (Pacific Time)⟧.`,
  `${REAL}It runs at ⟦review:06:30 Europe/Lisbon⟧.`,
  script('# Runs at ⟦review:7:45 a.m. AEST⟧.'),
  `${REAL}It runs at ⟦keep:07:45 UTC⟧, or at ⟦keep:7am⟧.`,
  `${REAL}Set it in ⟦keep:12 PT⟧ type. Meet at ⟦keep:9am Central⟧ Station.`,
  `${REAL}Give an hour, such as ⟦keep:7am PST⟧.`,
  'It runs at 7:45am MST daily.',
]);
