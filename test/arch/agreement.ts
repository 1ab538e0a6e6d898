import { execFileSync } from 'node:child_process';
import { hostArchitecture } from '../../src/arch/index.ts';
import { DISASSEMBLY_FLAVOR } from '../../src/arch/settings.ts';
import { hex } from '../../src/support/bytes.ts';
import { MemoryError } from '../../src/support/errors.ts';
import { Settings } from '../../src/support/settings.ts';

export function reader(base, bytes) {
  return (address, length) => {
    const offset = Number(address - base);
    if (offset < 0 || offset + length > bytes.length) throw new MemoryError(base + BigInt(bytes.length));
    return bytes.subarray(offset, offset + length);
  };
}

export function disassemble(architecture, address, read, flavor) {
  const settings = new Settings();
  settings.set(DISASSEMBLY_FLAVOR, flavor);
  return architecture.disassemble(address, read, { settings, formatAddress: hex });
}

function gdb(file, ...commands) {
  const words = commands.flatMap((command) => ['-ex', command]);
  return execFileSync(
    'gdb',
    ['-nx', '-batch', '-iex', 'set debug-file-directory /nonexistent', ...words, file],
    {
      encoding: 'utf8',
      maxBuffer: 1 << 30,
      stdio: 'pipe',
    },
  );
}

/** Disassembles the last `limit` bytes of a file's .text beside gdb, and returns where the two differ. */
export function compareWithGdb(file, flavor, limit = Infinity) {
  const [, start, end] = /(0x\w+) - (0x\w+) is \.text/.exec(gdb(file, 'info files')).map(Number);
  const range = `${Math.max(start, end - limit)},${end}`;
  const listing = gdb(file, `set disassembly-flavor ${flavor}`, `disassemble /r ${range}`);
  const architecture = hostArchitecture();
  const differences = [];
  let total = 0;
  for (const [, at, digits, text] of listing.matchAll(/^ +(0x\w+).*?:\t([0-9a-f ]+)\t(.*)$/gm)) {
    const code = Buffer.concat([Buffer.from(digits.replaceAll(' ', ''), 'hex'), Buffer.alloc(15)]);
    const expected = text.replace(/ <.*>$/, '');
    const actual = disassemble(architecture, BigInt(at), reader(BigInt(at), code), flavor);
    total++;
    if (actual.text !== expected || actual.length !== code.length - 15) {
      differences.push({ bytes: digits.trim(), expected, actual: actual.text });
    }
  }
  return { total, differences };
}
