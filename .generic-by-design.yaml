version: 1

# The tests are made of invented leaks.
ignore:
  - /test/

keeps:
  - paths: [/scripts/data/concept-authors.txt]
    categories: [concept-author]
    reason: the list of authors that a scan looks for
  - paths: [/scripts/data/regions.txt]
    categories: [cloud-region]
    reason: the list of every cloud's regions
  - paths: [/scripts/data/vendor-hosts.txt]
    categories: [vendor-url]
    reason: the shapes of vendors' addresses, with no tenant in them
  - paths: [/scripts/lib/detect/rules/statements.ts]
    categories: [personal-note]
    reason: the phrases that the rule for such notes looks for
  - id: cbf0f676
    paths: [/SKILL.md]
    reason: stands for any author
  - id: 402d1be7
    paths: [/references/replacement-conventions.md]
    reason: names a kind of finding

# For working on the skill, not for using it. The README links to docs/.
unpackaged:
  - /test/
  - /docs/
  - /bench/
  - /.ci/
  - /README.md
  - /.gitignore
  - /.pre-commit-hooks.yaml
  - /biome.json
  - /tsconfig.json
  - /vitest.config.ts
