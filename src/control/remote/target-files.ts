import { join } from 'node:path';
import { equalBytes } from '../../support/bytes.ts';
import { DebuggerError, orUndefined } from '../../support/errors.ts';
import { FileSource } from '../../symbols/elf/source.ts';
import type { Module } from '../../symbols/model.ts';
import type { Inferior } from '../inferior.ts';
import { SYSROOT } from '../settings.ts';

const TARGET_PREFIX = 'target:';
/** Linkers put the headers and the build id in a file's first page. */
const HEAD_SIZE = 4096;

function localHead(path: string): Uint8Array | undefined {
  return orUndefined(() => {
    const file = new FileSource(path);
    try {
      return file.read(0, Math.min(HEAD_SIZE, file.size));
    } finally {
      file.close();
    }
  });
}

/** Whether the target's files are to be read over the connection. */
export function readsFromTarget({ remote, settings }: Inferior): boolean {
  return remote !== undefined && settings.get(SYSROOT).startsWith(TARGET_PREFIX);
}

/** Opens a file by the name that a remote target has for it. One that this machine has too is not transferred. */
export function openTargetFile(inferior: Inferior, name: string): Module {
  const { debug, remote, settings } = inferior;
  const path = join(settings.get(SYSROOT).replace(TARGET_PREFIX, ''), name);
  const head = readsFromTarget(inferior) ? remote?.files.read(path, HEAD_SIZE) : undefined;
  if (remote && readsFromTarget(inferior) && !head && remote.files.isSupported)
    throw new DebuggerError(`${TARGET_PREFIX}${path}: No such file or directory.`);
  if (!remote || !head) return debug.modules.open(path);
  const own = localHead(path);
  const local = own && equalBytes(own, head) ? debug.modules.open(path) : undefined;
  if (local?.buildId && Buffer.from(head).includes(local.buildId, 0, 'hex')) return local;
  debug.events.remark.emit(`Reading ${path} from remote target...`);
  return debug.modules.openImage(TARGET_PREFIX + path, remote.files.download(path));
}
