import type { Context } from '../../expr/context.ts';
import { Value } from '../../expr/value.ts';
import { fixedStorage } from '../../stack/storage.ts';
import { DebuggerError } from '../../support/errors.ts';
import { arrayOf, type StructType, type Type } from '../../symbols/types.ts';
import type { Debugger } from '../debugger.ts';
import type { Inferior } from '../inferior.ts';

const SIGINFO_SIZE = 128;

function record(
  { arch }: Inferior,
  keyword: 'struct' | 'union',
  fields: Record<string, Type>,
  name?: string,
): StructType {
  const alignUp = (offset: number, alignment: number): number => Math.ceil(offset / alignment) * alignment;
  const alignmentOf = (type: Type): number =>
    type.kind === 'array' ? type.element.size : (type.alignment ?? arch.alignmentOf(type));
  const alignment = Math.max(...Object.values(fields).map(alignmentOf));
  let end = 0;
  const members = Object.entries(fields).map(([member, type]) => {
    const offset = keyword === 'union' ? 0 : alignUp(end, alignmentOf(type));
    end = Math.max(end, offset + type.size);
    return { name: member, type, bitOffset: offset * 8 };
  });
  return {
    kind: 'struct',
    keyword,
    name,
    members,
    alignment,
    size: alignUp(end, alignment),
    incomplete: false,
  };
}

/** Linux's siginfo_t, with the members that gdb shows. */
function signalInfoType(inferior: Inferior): Type {
  const { int, unsignedInt, short, long, dataPointer: pointer } = inferior.types;
  const alias = (name: string, target: Type): Type => ({ kind: 'typedef', name, target, size: target.size });
  const struct = (fields: Record<string, Type>, name?: string): Type =>
    record(inferior, 'struct', fields, name);
  const sender = { si_pid: alias('__pid_t', int), si_uid: alias('__uid_t', unsignedInt) };
  const clock = alias('__clock_t', long);
  const si_sigval = record(inferior, 'union', { sival_int: int, sival_ptr: pointer }, 'sigval_t');
  const _sifields = record(inferior, 'union', {
    _pad: arrayOf(int, SIGINFO_SIZE / 4 - (pointer.size === 8 ? 4 : 3), true),
    _kill: struct(sender),
    _timer: struct({ si_tid: int, si_overrun: int, si_sigval }),
    _rt: struct({ ...sender, si_sigval }),
    _sigchld: struct({ ...sender, si_status: int, si_utime: clock, si_stime: clock }),
    _sigfault: struct({
      si_addr: pointer,
      _addr_lsb: short,
      _addr_bnd: struct({ _lower: pointer, _upper: pointer }),
    }),
    _sigpoll: struct({ si_band: long, si_fd: int }),
    _sigsys: struct({ _call_addr: pointer, _syscall: int, _arch: unsignedInt }),
  });
  return struct({ si_signo: int, si_errno: int, si_code: int, _sifields }, 'siginfo');
}

/** `$_siginfo`: what the kernel says of the selected thread's last signal. Assigning to it changes what a handler gets. */
export function signalInfoValue({ thread }: Debugger, { env }: Context): Value {
  if (!thread) return Value.void(env);
  const read = (): Uint8Array => {
    const bytes = thread.process.readSignalInfo(thread.id);
    if (!bytes) throw new DebuggerError('Unable to read siginfo');
    return bytes;
  };
  return Value.in(env, signalInfoType(thread.inferior), {
    read: (offset, size) => fixedStorage(read()).read(offset, size),
    write(offset, part) {
      const bytes = Uint8Array.from(read());
      bytes.set(part, offset);
      thread.process.writeSignalInfo(thread.id, bytes);
    },
  });
}
