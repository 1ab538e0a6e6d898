import {
  blocksByAddress,
  blocksByLine,
  type DisassembledInstruction,
  functionAround,
  instructionsIn,
} from '../../../control/data/disassembly.ts';
import { entriesForLine } from '../../../control/locations/lines.ts';
import { paddedAddress, symbolize } from '../../../expr/print/address.ts';
import type { AddressRange } from '../../../symbols/model.ts';
import type { Call } from '../command.ts';
import { positionFields } from '../frames.ts';
import type { Options } from '../input.ts';
import { NamedList, type Tuple } from '../records.ts';
import { addressIn } from './data.ts';

const USAGE =
  'Usage: ( -f filename -l linenum [-n howmany] | -s startaddr -e endaddr | -a addr ) [ --opcodes mode ] [ --source ] [ [--] mode ].';

function rangesOf(call: Call, given: Options['given']): readonly AddressRange[] {
  const { inferior } = call.debug;
  const [start, end, address, file, line] = ['-s', '-e', '-a', '-f', '-l'].map((each) => given.get(each));
  const form = [...given.keys()]
    .filter((each) => each.length === 2)
    .sort()
    .join('');
  if (!['-e-s', '-a', '-f-l', '-f-l-n'].includes(form)) throw call.fault(USAGE);
  if (start && end) return [{ start: addressIn(call, start), end: addressIn(call, end) }];
  const files = file === undefined ? [] : inferior.space.sourceFilesNamed(file);
  if (file !== undefined && files.length === 0) throw call.fault('Invalid filename.');
  const inside = address ? addressIn(call, address) : entriesForLine(files, Number(line)).at(0)?.start;
  if (inside === undefined) throw call.fault('Invalid line number');
  const ranges = functionAround(inferior, inside)?.ranges;
  if (!ranges) throw call.fault('No function contains specified address');
  return ranges;
}

export function disassemble(call: Call): Tuple {
  const { session, debug } = call;
  const { inferior } = debug;
  const { given, rest } = call.options('-s: -e: -a: -f: -l: -n: --opcodes: --source');
  const ranges = rangesOf(call, given);
  const mode = Number(rest.at(0) ?? 0);
  if (rest.length > 1) throw call.fault(USAGE);
  if (![0, 1, 2, 3, 4, 5].includes(mode)) throw call.fault('Mode argument must be in the range 0-5.');
  if (mode !== 0 && (given.has('--opcodes') || given.has('--source')))
    throw call.fault('--opcodes and --source can only be used with mode 0');
  if (!/^(none|bytes|display)$/.test(given.get('--opcodes') ?? 'none'))
    throw call.fault('unknown value for -opcodes argument');
  const showsBytes = [2, 3, 5].includes(mode) || (given.get('--opcodes') ?? 'none') !== 'none';
  let left = Number(given.get('-n') ?? -1) < 0 ? Infinity : Number(given.get('-n'));
  const tuples = (instructions: Iterable<DisassembledInstruction>): Tuple[] => {
    const list: Tuple[] = [];
    for (const { address, bytes, text } of instructions) {
      if (left-- <= 0) break;
      const symbol = symbolize(inferior, address, 'function');
      const opcodes = showsBytes
        ? [...bytes].map((byte) => byte.toString(16).padStart(2, '0')).join(' ')
        : undefined;
      list.push({
        address: paddedAddress(inferior, address),
        'func-name': symbol?.name,
        offset: symbol?.offset.toString(),
        opcodes,
        inst: text,
      });
    }
    return list;
  };
  const withSource =
    (given.has('--source') || [1, 3, 4, 5].includes(mode)) && inferior.space.codeAt(ranges[0].start).line();
  if (!withSource) return { asm_insns: ranges.flatMap((range) => tuples(instructionsIn(inferior, range))) };
  const blocks = ranges.flatMap((range) => [
    ...(mode === 1 || mode === 3 ? blocksByLine : blocksByAddress)(inferior, range),
  ]);
  const lines = blocks.flatMap(({ source, instructions }, at) => {
    if (left <= 0 && at > 0) return [];
    const lineOf = (line: number, code: Tuple[]): Tuple => {
      const { file, fullname } = positionFields(session, source && { file: source.file, line });
      return { line: source && line, file, fullname, line_asm_insn: code };
    };
    const before = Array.from({ length: source ? source.line - source.first : 0 }, (_, index) =>
      lineOf((source?.first ?? 0) + index, []),
    );
    return [...before, lineOf(source?.line ?? 0, tuples(instructions))];
  });
  return { asm_insns: new NamedList('src_and_asm_line', lines) };
}
