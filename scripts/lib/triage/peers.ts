// Counts the products, regions and addresses that stand together, since several of a kind are a list of options.
import type { Candidate } from '../detect/rule.ts';
import type { Setting } from './settings.ts';

/** The distinct values of one role or family. Most have one, and need no set. */
interface Group {
  kind: string;
  size: number;
  first: string;
  others: Set<string> | undefined;
  /** The groups of a sentence or block are few, and a chain is quicker to make than a map. */
  next: Group | undefined;
}

const newGroup = (kind: string, first: string, next?: Group): Group => ({
  kind,
  size: 1,
  first,
  others: undefined,
  next,
});

/** Adds a value to its group in the chain, and returns that group. */
function join(chain: Group, kind: string, value: string): Group {
  let group = chain;
  while (group.kind !== kind) {
    group.next ??= newGroup(kind, value);
    group = group.next;
  }
  if (value !== group.first) {
    group.others ??= new Set();
    group.size = group.others.add(value).size + 1;
  }
  return group;
}

/** The values that stand with a match, itself included. They are complete once all of a document's are added. */
export interface Peers {
  /** Of its family, such as products. */
  inSentence: Group;
  /** Of its very role, such as payment providers. */
  alikeInSentence: Group;
  alikeInBlock: Group;
}

const NONE: Group = { kind: '', size: 0, first: '', others: undefined, next: undefined };
export const NO_PEERS: Peers = { inSentence: NONE, alikeInSentence: NONE, alikeInBlock: NONE };

/** Add in the order of the text: a block is forgotten once it is left. */
export class PeerCount {
  private block = 0;
  private inBlock: Group | undefined = undefined;
  private readonly bySentence = new Map<number, Group>();

  add({ shape, category, value }: Candidate, { block, sentence }: Setting): Peers {
    const { kind } = shape;
    const isValue = kind !== 'vendor' && kind !== 'cloud';
    if (isValue && kind !== 'region' && kind !== 'ip') return NO_PEERS;
    const family = isValue ? 'any value' : 'any product';
    const role = isValue ? category : kind === 'vendor' ? (shape.role ?? '') : kind;
    if (!this.inBlock || block !== this.block) {
      this.block = block;
      this.inBlock = newGroup(role, value);
    }
    const alikeInBlock = join(this.inBlock, role, value);
    const chain = this.bySentence.get(sentence);
    if (chain)
      return { inSentence: join(chain, family, value), alikeInSentence: join(chain, role, value), alikeInBlock };
    const alikeInSentence = newGroup(role, value);
    const inSentence = newGroup(family, value, alikeInSentence);
    this.bySentence.set(sentence, inSentence);
    return { inSentence, alikeInSentence, alikeInBlock };
  }
}
