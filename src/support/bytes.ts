export type ByteOrder = 'little' | 'big';

export function readUnsigned(bytes: Uint8Array, order: ByteOrder): bigint {
  const size = bytes.length;
  const [first, step] = order === 'little' ? [size - 1, -1] : [0, 1];
  let result = 0n;
  // Six bytes at a time fit a double exactly, which saves most of the BigInt allocations.
  for (let index = 0; index < size;) {
    const count = (size - index) % 6 || 6;
    let chunk = 0;
    for (const end = index + count; index < end; index++) chunk = chunk * 256 + bytes[first + step * index];
    if (result !== 0n) result = (result << 48n) | BigInt(chunk);
    else if (chunk !== 0) result = BigInt(chunk);
  }
  return result;
}

export function readSigned(bytes: Uint8Array, order: ByteOrder): bigint {
  return BigInt.asIntN(bytes.length * 8, readUnsigned(bytes, order));
}

/** `value` in two's complement, cut to `size` bytes. */
export function integerBytes(value: bigint, size: number, order: ByteOrder): Uint8Array {
  const bytes = new Uint8Array(size);
  for (let index = 0; index < size; index += 4) {
    const word = Number(BigInt.asUintN(32, index === 0 ? value : value >> BigInt(index * 8)));
    for (let byte = 0; byte < 4 && index + byte < size; byte++) bytes[index + byte] = word >>> (byte * 8);
  }
  return order === 'little' ? bytes : bytes.reverse();
}

export function equalBytes(left: Uint8Array, right: Uint8Array): boolean {
  return Buffer.compare(left, right) === 0;
}

/** "0x" and at least `digits` hexadecimal digits. */
export function hex(value: bigint | number, digits = 1): string {
  return `0x${value.toString(16).padStart(digits, '0')}`;
}

export type Field = readonly [value: number | bigint, size: number];

/** Integers, one after another. */
export function packFields(order: ByteOrder, ...fields: readonly Field[]): Uint8Array {
  return Buffer.concat(fields.map(([value, size]) => integerBytes(BigInt(value), size, order)));
}
