import { resolve } from 'node:path';
import { attempt, DebuggerError } from '../../support/errors.ts';
import { readDataFile, replaceFile } from '../../support/files.ts';
import { expandTilde } from '../../support/paths.ts';
import { visible } from '../../support/text.ts';
import type { HostIo } from '../../target/remote/host-io.ts';
import { requireArgument, splitWords } from '../arguments.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeFile } from '../table/completers.ts';
import { requireRemote } from './connect.ts';

function transfer(
  verb: string,
  help: string,
  done: string,
  act: (files: HostIo, names: string[], local: (name: string) => string) => void,
): Command {
  return {
    name: `remote ${verb}`,
    help,
    complete: completeFile,
    run(session: Session, args: string) {
      const names = splitWords(requireArgument(args, `file to ${verb}`));
      if (names.length !== (verb === 'delete' ? 1 : 2))
        throw new DebuggerError(`Invalid parameters to remote ${verb}`);
      const { files } = requireRemote(session, 'command can only be used with remote target');
      act(files, names, (name) => resolve(session.debug.directory, expandTilde(name)));
      if (session.fromUser) session.print(`Successfully ${done} file "${visible(names[0])}".\n`);
    },
  };
}

export const TRANSFER_COMMANDS: readonly Command[] = [
  { name: 'remote', helpClass: 'files', help: 'Work with the files of a remote target.' },
  transfer(
    'put',
    'Copy a file to the target.\nUsage: remote put LOCAL REMOTE',
    'sent',
    (files, [from, to], local) => files.upload(to, readDataFile(local(from), from)),
  ),
  transfer(
    'get',
    'Copy a file from the target.\nUsage: remote get REMOTE LOCAL',
    'fetched',
    (files, [from, to], local) => {
      const bytes = files.download(from);
      const fault = attempt(() => replaceFile(local(to), bytes));
      if (fault instanceof DebuggerError) throw new DebuggerError(`${to}: ${fault.message}.`);
    },
  ),
  transfer(
    'delete',
    'Delete a file on the target.\nUsage: remote delete REMOTE',
    'deleted',
    (files, [name]) => files.delete(name),
  ),
];
