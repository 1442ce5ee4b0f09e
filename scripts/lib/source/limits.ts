const MEGABYTE = 1024 * 1024;

/** Chosen to bound the memory that one file takes. docs/input.md has the peaks. */
export const LIMITS = {
  fileBytes: 64 * MEGABYTE,
  /** All that one file unpacks to, nested archives and compressed streams included. */
  unpackedBytes: 256 * MEGABYTE,
  /** All the entries of one file, nested archives included. */
  entries: 50_000,
  nesting: 8,
} as const;

const megabytes = (bytes: number): string => `${bytes / MEGABYTE} MB`;

export const TOO_LARGE = `larger than the limit of ${megabytes(LIMITS.fileBytes)} a file: split it or leave it out`;
export const TOO_DEEP = `nested deeper than the limit of ${LIMITS.nesting} archives: unpack it and scan the folder`;

/** Why a file, or a part of one, cannot be read. The message reads after its path. */
export class Unreadable extends Error {}

export const broken = (cause: string): Unreadable =>
  new Unreadable(`broken (${cause}): save it again, or leave it out`);
export const ENCRYPTED = 'encrypted: scan a decrypted copy, or leave it out';

/** The allowance is spent, so the rest of the file is not worth trying. */
export class OverLimit extends Unreadable {}

/** What one stored file may still unpack to. Everything nested in it shares one allowance. */
export class Allowance {
  private bytes: number = LIMITS.unpackedBytes;
  private entries: number = LIMITS.entries;

  get bytesLeft(): number {
    return this.bytes;
  }

  spendBytes(count: number): void {
    this.bytes -= count;
    if (this.bytes >= 0) return;
    const limit = megabytes(LIMITS.unpackedBytes);
    throw new OverLimit(`unpacks to more than the limit of ${limit}: unpack it and scan the folder`);
  }

  spendEntries(count: number): void {
    this.entries -= count;
    if (this.entries >= 0) return;
    throw new OverLimit(`holds more than the limit of ${LIMITS.entries} entries: unpack it and scan the folder`);
  }
}
