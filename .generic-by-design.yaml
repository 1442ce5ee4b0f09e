version: 1

ignore:
  # Made of invented leaks.
  - /test/
  # Built from the sources.
  - /dist/
  - /joined/
  # A global npm install leaves no mark here by which a scan would know installed packages.
  - /node_modules/

keeps:
  - paths: [/scripts/data/concept-authors.txt]
    categories: [concept-author]
    reason: the list of authors that a scan looks for
  - paths: [/scripts/data/regions.txt]
    categories: [cloud-region]
    reason: the list of every cloud's regions
  - paths: [/scripts/data/vendor-hosts.txt]
    categories: [vendor-url, vendor-saas, cloud-abbreviation, org-name, resource-id]
    reason: the shapes of vendors' addresses and their roles, with no tenant in them

  - id: c61b368f
    paths: [/scripts/lib/detect/rules/]
    reason: an invented name that explains a rule
  - id: 648b71fd
    paths: [/scripts/lib/detect/rules/]
    reason: an invented project key that explains a rule
  - id: 9d1bf270
    paths: [/joined/main.cjs]
    reason: an escaped range of characters in a pattern
  - id: cbf0f676
    paths: [/SKILL.md, /scripts/lib/detect/rules/]
    reason: stands for any author
  - id: 402d1be7
    paths: [/references/replacement-conventions.md]
    reason: names a kind of finding

  - paths: [/assets/examples/release-notes/]
    categories: [org-name, email, internal-path, internal-host, resource-id]
    reason: the example's invented leaks
  # The pages that quote the example keep its values by id, so that any other leak in them still fails.
  - id: bcd7755f
    paths: &quoting [/README.md, /assets/examples/before-after.md]
    reason: the example's invented address
  - id: 42fded4b
    paths: *quoting
    reason: the example's invented home folder
  - id: af9060c9
    paths: *quoting
    reason: the example's invented host
  - id: 43e320b3
    paths: *quoting
    reason: the example's invented channel

unpackaged:
  # For working on the skill. The README is about the checkout, and links to docs/.
  - /test/
  - /docs/
  - /.ci/
  - /README.md
  - /.pre-commit-hooks.yaml
  - /biome.json
  - /tsconfig.json
  - /vitest.config.ts
  # An upload takes 200 files, so joined/ stands in for the sources.
  - /scripts/lib/
  - /scripts/*.ts
  # Made again on first use.
  - /dist/
  - /.setup.lock

packaged:
  - joined/
