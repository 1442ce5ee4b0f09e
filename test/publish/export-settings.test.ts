import { describe, expect, it } from 'vitest';
import { pathsNamedIn, sanitizeSettings } from '../../scripts/lib/publish/export-settings.ts';

const sanitized = (settings) => sanitizeSettings(settings, ['/srv/my config']).settings;
const hook = (handler) =>
  sanitized({ hooks: { Stop: [{ hooks: [{ type: 'command', ...handler }] }] } }).hooks.Stop[0].hooks[0];

describe('settings in an export', () => {
  it('loses what grants or signs in, and keeps what restricts', () => {
    const permissions = {
      allow: ['Bash'],
      additionalDirectories: ['/x'],
      defaultMode: 'bypassPermissions',
      deny: ['WebFetch'],
    };
    expect(sanitized({ permissions, apiKeyHelper: 'get-key', model: 'large' })).toEqual({
      permissions: { deny: ['WebFetch'] },
      model: 'large',
    });
    expect(sanitized({ permissions: { allow: ['Bash'] } })).toEqual({});
  });

  it('turns env values into placeholders, but for switches, limits and references', () => {
    const kept = { QUIET: '1', API_TIMEOUT_MS: '9000', A: '${OTHER}' };
    expect(sanitized({ env: { ...kept, TEAM: 'otters', PIN: 4821, B: '${X:-otters}', C: '$ecret' } }).env).toEqual({
      ...kept,
      TEAM: '${TEAM}',
      PIN: '${PIN}',
      B: '${B}',
      C: '${C}',
    });
  });

  it("turns an MCP server's address, headers and private arguments into placeholders", () => {
    const args = [
      '-y',
      'db-server',
      '--token',
      'otters',
      '--api-key=otters',
      '-e',
      'TEAM=otters',
      'postgres://db/otters',
    ];
    const servers = {
      wiki: { url: 'https://example.com/otters', headers: { 'X-Team': 'otters' } },
      db: { command: 'npx', args },
    };
    expect(sanitized({ mcpServers: servers }).mcpServers).toEqual({
      wiki: { url: '${WIKI_URL}', headers: { 'X-Team': '${WIKI_X_TEAM}' } },
      db: {
        command: 'npx',
        args: [
          '-y',
          'db-server',
          '--token',
          '${DB_TOKEN}',
          '--api-key=${DB_API_KEY}',
          '-e',
          'TEAM=${TEAM}',
          '${DB_URL}',
        ],
      },
    });
  });

  it.each([
    ['/home/odalys/.claude/hooks/a.sh', '$HOME/.claude/hooks/a.sh', 'hooks/a.sh'],
    ['bash ~/.claude/bin/a.sh; true', 'bash $HOME/.claude/bin/a.sh; true', 'bin/a.sh'],
    ['node "/Users/Odalys Brandt/.claude/my bin/a.js"', 'node "$HOME/.claude/my bin/a.js"', 'my bin/a.js'],
    ["sh '/root/.claude/a.sh'", `sh ''"$HOME/.claude"'/a.sh'`, 'a.sh'],
    ['pwsh -File C:\\Users\\odalys\\.claude\\hooks\\a.ps1', 'pwsh -File $HOME/.claude/hooks/a.ps1', 'hooks/a.ps1'],
    ['"/srv/my config/a.sh"', '"$HOME/.claude/a.sh"', 'a.sh'],
    ['"$HOME"/.claude/a.sh', '"$HOME"/.claude/a.sh', 'a.sh'],
    ['$CLAUDE_PROJECT_DIR/.claude/a.sh', '$CLAUDE_PROJECT_DIR/.claude/a.sh', undefined],
    ['~/.claude-old/a.sh', '~/.claude-old/a.sh', undefined],
    ['~/.claude/../a.sh', '$HOME/.claude/../a.sh', undefined],
  ])('makes %s portable', (command, portable, named) => {
    expect(hook({ command }).command).toBe(portable);
    expect(pathsNamedIn(portable)[0]).toBe(named);
  });

  it('gives a hook with args a shell, so that the home is expanded', () => {
    expect(hook({ command: 'node', args: ['/home/odalys/.claude/a.js', 'two words'] })).toEqual({
      type: 'command',
      command: "node $HOME/.claude/a.js 'two words'",
    });
  });
});
