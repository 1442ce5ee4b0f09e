// Counts the products, regions and addresses that stand together, since several of a kind are a list of options.
import { type Candidate, isProduct } from '../detect/rule.ts';
import type { Setting } from './settings.ts';

/** Distinct values. Most have one, and need no set. */
class Group {
  size = 0;
  private first = '';
  private others: Set<string> | undefined = undefined;

  add(value: string): Group {
    if (!this.size) {
      this.first = value;
      this.size = 1;
    } else if (value !== this.first) {
      this.others ??= new Set();
      this.size = this.others.add(value).size + 1;
    }
    return this;
  }
}

/** The values that stand with a match, itself included. They are complete once all of a document's are added. */
export interface Peers {
  /** Of its family, such as products. */
  inSentence: Group;
  /** Of its very role, such as payment providers. */
  alikeInSentence: Group;
  alikeInBlock: Group;
}

const NO_PEERS: Peers = { inSentence: new Group(), alikeInSentence: new Group(), alikeInBlock: new Group() };

const roleOf = ({ shape, category }: Candidate): string =>
  shape.kind === 'vendor' ? (shape.role ?? '') : shape.kind === 'cloud' ? 'cloud' : category;

/** By the number of a sentence or block. */
type Groups = Map<number, Group>;

function groupIn(groups: Groups, key: number): Group {
  let group = groups.get(key);
  if (!group) {
    group = new Group();
    groups.set(key, group);
  }
  return group;
}

export class PeerCount {
  private readonly products: Groups = new Map();
  private readonly values: Groups = new Map();
  private readonly byRole = new Map<string, { sentences: Groups; blocks: Groups }>();

  add(candidate: Candidate, setting: Setting | undefined): Peers {
    const { shape, value } = candidate;
    const family = isProduct(candidate) ? this.products : this.values;
    if (!setting || (family === this.values && shape.kind !== 'region' && shape.kind !== 'ip')) return NO_PEERS;
    const role = roleOf(candidate);
    let alike = this.byRole.get(role);
    if (!alike) {
      alike = { sentences: new Map(), blocks: new Map() };
      this.byRole.set(role, alike);
    }
    return {
      inSentence: groupIn(family, setting.sentence).add(value),
      alikeInSentence: groupIn(alike.sentences, setting.sentence).add(value),
      alikeInBlock: groupIn(alike.blocks, setting.block).add(value),
    };
  }
}
