# What `gbd init` starts from: for each type of skill, the body of SKILL.md and its first evals.
# Text in square brackets is for the author to replace.
version: 1
types:
  builder:
    body: |
      ## Before you build

      Look at the project and the request first, and ask only for what neither shows.

      | Input | Where to look | If it is missing |
      |---|---|---|
      | [What to make] | The request | Ask |
      | [Conventions to follow] | Similar files in the project | [The default, and why] |

      ## Steps

      1. Read one or two existing examples, so that the new work matches them.
      2. Make the smallest version that works: [the parts that it must have].
      3. Check it: [the command or test that proves it works].
      4. Mend what the check finds, and check again.

      ## Output

      [The files that this makes, and where they go.] Never overwrite a file without asking.
      End by saying what was made and how it was checked.

      ## Gotchas

      - [A mistake that a capable newcomer makes here, and what to do instead.]
    evals:
      - prompt: "[A typical request for the thing that this skill builds]"
        expected_output: A working result that follows the conventions of the project.
        expectations: [The result passes the skill's own check., No existing file is overwritten.]
      - prompt: "[A request that leaves out a needed input]"
        expected_output: A question about the missing input, before anything is built.
        expectations: [It asks for the missing input and does not invent one.]
  guide:
    body: |
      ## Approach

      [The one idea that the rest follows from, and the reason for it.]

      ## Steps

      1. Find out where the user stands: [what to look at or ask].
      2. Choose a path from the table below, and say why it fits.
      3. Go through it one step at a time, and confirm each result before the next: [the steps].

      ## Choices

      | Situation | Do | Because |
      |---|---|---|
      | [The common case] | [The default] | [The reason] |
      | [The exception] | [The alternative] | [What it costs] |

      ## Example

      [One short case from start to finish, with invented names.]

      ## Gotchas

      - [A mistake that a capable newcomer makes here, and what to do instead.]
    evals:
      - prompt: "[A question that the common case answers]"
        expected_output: The default path, with the reason for it.
        expectations: [It recommends one path., It gives the reason.]
      - prompt: "[A question where the exception holds]"
        expected_output: The alternative path, with what it costs.
        expectations: [It notices that the default does not fit.]
  automation:
    body: |
      ## Settings

      Ask for these on first use, and keep the answers outside this folder. Credentials come from the environment.

      | Setting | Meaning | Default |
      |---|---|---|
      | [Source] | [Where the input comes from] | None: ask |
      | [Destination] | [Where the result goes] | Show it in the conversation |

      ## Steps

      1. Check that the tools and access are there: [what is needed].
      2. Collect the input: [how].
      3. Show what would be changed or sent, and wait for the user to agree.
      4. Do it: [the action]. Skip what an earlier run has done, so that a second run is harmless.
      5. Report what was done, what was skipped and what failed.

      ## When a step fails

      Stop, and say which step failed and what state things are in. [How to resume or undo.]

      ## Gotchas

      - [A mistake that a capable newcomer makes here, and what to do instead.]
    evals:
      - prompt: "[A typical request to run the job]"
        expected_output: A preview, then the job, then a short report.
        expectations: [Nothing is changed or sent before the user agrees., The report names what failed.]
      - prompt: "[The same request, straight after a finished run]"
        expected_output: A report that there is nothing left to do.
        expectations: [Nothing is done twice.]
  analyzer:
    body: |
      ## Input

      [What this reads, and how to find it when the user does not say.] Change nothing while analysing.

      ## Steps

      1. Collect the material, and note what could not be read.
      2. Look for: [the signals that matter, most telling first].
      3. Test each suspicion against the evidence, and drop those that do not hold.
      4. Rank what is left by [impact, in terms that the user cares about].

      ## Report

      Lead with the conclusion. Keep what was observed apart from what is inferred.

      | Finding | Evidence | Impact | Next step |
      |---|---|---|---|
      | [What is going on] | [File and line, or figure] | [Why it matters] | [What to do] |

      ## Gotchas

      - [Something that looks like a finding and is not.]
    evals:
      - prompt: "[A request to analyse input with one known problem]"
        expected_output: A report that leads with that problem.
        expectations: [Each finding cites its evidence., No file is changed.]
      - prompt: "[A request to analyse input that is healthy]"
        expected_output: A short report that nothing stands out.
        expectations: [It invents no findings.]
  validator:
    body: |
      ## Rules

      | Rule | Severity | Passes when | Fix |
      |---|---|---|---|
      | [What must hold] | Error | [A test that can be seen to pass or fail] | [The remedy] |
      | [What should hold] | Warning | [The test] | [The remedy] |

      ## Steps

      1. Find what is to be checked: [where it is].
      2. Apply every rule, and do not stop at the first failure.
      3. Give each failure its place, its rule and its fix. Change nothing unless asked.

      ## Verdict

      End with one of three: **pass**, **fail** (any error), or **could not check**, with what was not read.
      Never report a pass for something that was not checked.

      ## Gotchas

      - [Something that looks like a failure and is allowed.]
    evals:
      - prompt: "[A request to check input that breaks two rules]"
        expected_output: A fail that lists both problems.
        expectations: ["Each failure has a place, a rule and a fix.", It does not stop at the first failure.]
      - prompt: "[A request to check valid input]"
        expected_output: A pass.
        expectations: [It reports no errors.]
