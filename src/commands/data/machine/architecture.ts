import { ARCHITECTURE_NAMES, hostArchitecture, platformNamed, sameCpu } from '../../../arch/index.ts';
import { ARCHITECTURE, isLinux, OS_ABI, OS_ABIS } from '../../../arch/settings.ts';
import { DebuggerError } from '../../../support/errors.ts';
import type { Session } from '../../session.ts';
import { parseChoice } from '../../support/setting-values.ts';
import type { Command } from '../../table/command.ts';
import { completeWords } from '../../table/completers.ts';

const ARCHITECTURES = [...ARCHITECTURE_NAMES, 'auto'];

function showArchitecture(session: Session): void {
  const chosen = session.settings.get(ARCHITECTURE);
  const current = chosen === 'auto' ? ` (currently "${session.debug.inferior.arch.name}")` : '';
  session.print(`The target architecture is set to "${chosen}"${current}.\n`);
}

function setArchitecture(session: Session, args: string): void {
  const { inferior } = session.debug;
  const name = parseChoice(ARCHITECTURES, args);
  const platform = platformNamed(name);
  if (inferior.target && platform && !sameCpu(platform, inferior.arch.platform))
    throw new DebuggerError(
      `Selected architecture ${name} is not compatible with the target's, ${inferior.arch.name}.`,
    );
  session.settings.set(ARCHITECTURE, name);
  // A process keeps the registers that it has.
  if (!inferior.target)
    inferior.useArchitecture(inferior.executable?.platform ?? hostArchitecture().platform);
  showArchitecture(session);
}

function showOsAbi(session: Session): void {
  const { settings, debug } = session;
  const current = isLinux({ settings, description: debug.inferior.target?.process?.description })
    ? 'GNU/Linux'
    : 'none';
  const text = settings.get(OS_ABI) === 'auto' ? `"auto" (currently "${current}")` : `"${current}"`;
  session.print(`The current OS ABI is ${text}.\nThe default OS ABI is "GNU/Linux".\n`);
}

function setOsAbi(session: Session, args: string): void {
  session.settings.set(OS_ABI, parseChoice(OS_ABIS, args));
  for (const thread of session.debug.inferior.threads) thread.forgetStack();
}

export const ARCHITECTURE_COMMANDS: readonly Command[] = [
  {
    name: 'set architecture',
    aliases: ['set processor'],
    help: 'Say which CPU is being debugged.\nUsage: set architecture NAME|auto\nWith "auto" the stub or the program tells.',
    complete: completeWords(ARCHITECTURES),
    run: setArchitecture,
  },
  {
    name: 'show architecture',
    aliases: ['show processor'],
    help: 'Show which CPU is being debugged.',
    run: showArchitecture,
  },
  {
    name: 'set osabi',
    help: 'Say which operating system the program runs on.\nUsage: set osabi auto|default|none|GNU/Linux\nThis decides how signal frames are found, and the trap instruction on Arm.',
    complete: completeWords(OS_ABIS),
    run: setOsAbi,
  },
  { name: 'show osabi', help: 'Show which operating system the program runs on.', run: showOsAbi },
];
