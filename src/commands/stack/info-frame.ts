import type { Frame } from '../../stack/frame.ts';
import { hex } from '../../support/bytes.ts';
import { orUndefined } from '../../support/errors.ts';
import { visible } from '../../support/text.ts';
import { printFileName } from '../files/source-lines.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { printArguments } from './arguments.ts';
import { frameCommands } from './select.ts';

function frameAddress(frame: Frame): string {
  return hex(frame.id.cfa ?? 0n);
}

function printPc(session: Session, frame: Frame): void {
  const { out } = session;
  const { position, functionName, activation } = frame;
  const { name } = session.debug.inferior.arch.pc;
  out.text(` ${name} = ${hex(frame.pc)}`);
  out.wrapPoint(3);
  if (functionName) out.text(` in ${visible(functionName)}`);
  out.wrapPoint(3);
  if (position) {
    out.text(' (');
    printFileName(session, position.file);
    out.text(`:${position.line})`);
  }
  out.text('; ');
  out.wrapPoint(4);
  const saved = frame.stack.callerOf(activation)?.pc;
  out.text(`saved ${name} = ${saved === undefined ? '<not saved>' : hex(saved)}\n`);
}

function printNeighbours({ out }: Session, frame: Frame): void {
  const { caller, callee, kind, outer } = frame;
  if (!outer) out.text(` Outermost frame: ${frame.stack.fault ?? 'outermost'}\n`);
  if (caller && kind === 'inline') out.text(` inlined into frame ${caller.level}`);
  else if (caller)
    out.text(kind === 'tail-call' ? ' tail call frame' : ` called by frame at ${frameAddress(caller)}`);
  if (caller && callee) out.text(',');
  out.wrapPoint(3);
  if (callee) out.text(` caller of frame at ${frameAddress(callee)}`);
  if (caller || callee) out.text('\n');
}

function printSavedRegisters(session: Session, { activation }: Frame): void {
  const { out } = session;
  const { arch } = session.debug.inferior;
  const homes = arch.registers
    .filter(({ parts }) => !parts)
    .flatMap((register) => {
      const address = orUndefined(() => activation.savedHome(register)?.address);
      return address === undefined ? [] : [{ register, address }];
    });
  const savedSp = homes.find(({ register }) => register === arch.sp);
  const previous = orUndefined(() => activation.cfa);
  out.text(
    savedSp
      ? ` Previous frame's sp at ${hex(savedSp.address)}\n`
      : previous === undefined
        ? '\n'
        : ` Previous frame's sp is ${hex(previous)}\n`,
  );
  const others = homes.filter((home) => home !== savedSp);
  others.forEach(({ register, address }, index) => {
    out.text(index === 0 ? ' Saved registers:\n ' : ',');
    out.wrapPoint(1);
    out.text(` ${register.name} at ${hex(address)}`);
  });
  if (others.length > 0) out.text('\n');
}

function infoFrame(session: Session, frame: Frame): void {
  const { out, debug } = session;
  const level = frame === debug.frame ? `level ${frame.level}, ` : '';
  out.text(`Stack ${level}frame at ${frameAddress(frame)}:\n`);
  printPc(session, frame);
  printNeighbours(session, frame);
  if (frame.position) out.text(` source language ${session.debug.languages.of(frame.position.file.unit)}.\n`);
  const { cfa } = frame.id;
  const base =
    cfa === undefined || frame.kind === 'inline'
      ? 'unknown address'
      : hex(cfa - BigInt(debug.inferior.arch.frameBaseOffset ?? 0));
  out.text(` Arglist at ${base}`);
  if (base.startsWith('0x')) {
    out.text(', args: ');
    printArguments(session, frame);
  }
  out.text(`${base.startsWith('0x') ? '' : '.'}\n Locals at ${base},`);
  printSavedRegisters(session, frame);
}

export const INFO_FRAME_COMMANDS: readonly Command[] = frameCommands(
  {
    name: 'info frame',
    aliases: ['info f'],
    help: 'Show where a frame is, who called it and which registers it saved.\nUsage: info frame [NUMBER]',
  },
  'Describe',
  infoFrame,
);
