# For the pre-commit framework. The gates read git's own objects, so they take no file names.
- id: generic-by-design
  name: generic-by-design (staged changes)
  description: Blocks a commit that adds a home path, a name, a credential or another sure leak.
  entry: generic-by-design guard pre-commit
  language: node
  pass_filenames: false
  always_run: true
  stages: [pre-commit]
  minimum_pre_commit_version: 3.2.0

- id: generic-by-design-push
  name: generic-by-design (pushed commits)
  description: Blocks a push whose commits hold a sure leak, even one that a later commit removes.
  entry: generic-by-design guard pre-push
  language: node
  pass_filenames: false
  always_run: true
  stages: [pre-push]
  minimum_pre_commit_version: 3.2.0

- id: generic-by-design-scan
  name: generic-by-design (every file)
  description: Scans the whole work tree. For CI, where nothing is staged.
  entry: generic-by-design scan .
  language: node
  pass_filenames: false
  always_run: true
  stages: [manual]
  minimum_pre_commit_version: 3.2.0
