// What a heading, or the line that introduces a block, says of all that stands under it. Each answer waits until asked for.
import { EXAMPLE, FIRST_PERSON, NOT_A_CLAIM, OPTIONS } from './wording.ts';

const OUR_HEADING =
  /\b(?:our|my|we)\b(?!.*\?)|^[\W\d]*(?:the |current |project |production |core )?(?:tech(?:nology|nical)? ?)?stack\b|current (?:setup|state|infra)|技术栈|技術スタック|기술 스택/i;
const EXAMPLE_HEADING = /\b(?:examples?|samples?|templates?|tutorial|usage|demo)\b|示例|例/i;
const REFERENCE_HEADING =
  /\breferences?|bibliography|further reading|reading|sources|resources|see also|links|literature|citations?|books|articles|papers|implementations/i;
const OUR_STACK = /\b(?:our|my) (?:\w+ )?(?:stack|setup|infra)/i;
const ADVICE = /recommend|support|choos|option|your/i;

/** The nearest heading, read together with the one above it. */
export class Heading {
  private readonly level: number;
  private readonly title: string;
  private readonly parent: Heading | undefined;
  private ours: boolean | undefined = undefined;
  private examples: boolean | undefined = undefined;
  private options: boolean | undefined = undefined;
  private references: boolean | undefined = undefined;

  /** `earlier` is the heading before it, of whatever level. */
  constructor(level: number, title: string, earlier?: Heading) {
    let parent = earlier;
    while (parent && (parent.level >= level || !parent.title)) parent = parent.parent;
    this.level = level;
    this.title = title;
    this.parent = parent;
  }

  get isOurs(): boolean {
    this.ours ??= (OUR_HEADING.test(this.title) || this.isPartOfStack()) && !this.eitherHolds(ADVICE);
    return this.ours;
  }

  get hasExamples(): boolean {
    this.examples ??= this.eitherHolds(EXAMPLE_HEADING);
    return this.examples;
  }

  get hasSampleValues(): boolean {
    return this.hasExamples && EXAMPLE_HEADING.test(this.title) && !this.eitherHolds(/usage/i);
  }

  get hasOptions(): boolean {
    this.options ??= OPTIONS.test(this.title);
    return this.options;
  }

  get hasReferences(): boolean {
    this.references ??= REFERENCE_HEADING.test(this.title);
    return this.references;
  }

  /** Whether it, or the one above it, names a list of references. */
  get isAmongReferences(): boolean {
    return this.hasReferences || (this.parent?.hasReferences ?? false);
  }

  private isPartOfStack(): boolean {
    return this.parent !== undefined && OUR_STACK.test(this.parent.title) && !this.hasOptions;
  }

  private eitherHolds(pattern: RegExp): boolean {
    return pattern.test(this.title) || (this.parent !== undefined && pattern.test(this.parent.title));
  }

  toString(): string {
    return `${this.title}\n${this.parent?.title ?? ''}`;
  }
}

/** The line that introduces a list, table or code block. A table's header follows it, on a line of its own. */
export class LeadIn {
  readonly text: string;
  private ours: boolean | undefined;
  private examples: boolean | undefined;
  private options: boolean | undefined;

  constructor(text: string) {
    this.text = text;
    this.ours = this.examples = this.options = text ? undefined : false;
  }

  get isOurs(): boolean {
    this.ours ??= introducesOurs(this.text.split('\n', 1)[0] ?? '');
    return this.ours;
  }

  get hasExamples(): boolean {
    this.examples ??= EXAMPLE.test(this.text);
    return this.examples;
  }

  get hasOptions(): boolean {
    this.options ??= OPTIONS.test(this.text);
    return this.options;
  }
}

function introducesOurs(line: string): boolean {
  if (!line.endsWith(':') && !line.endsWith('**')) return false;
  return (FIRST_PERSON.test(line) || OUR_HEADING.test(line)) && !NOT_A_CLAIM.test(line);
}
