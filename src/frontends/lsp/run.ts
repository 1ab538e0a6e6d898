import { attempt, DebuggerError } from '../../support/errors.ts';
import { splitLines, visible } from '../../support/text.ts';
import type { FrontEnd } from '../front-end.ts';
import { ProtocolLink } from '../threads/protocol-link.ts';
import { Analysis } from './analysis.ts';
import { ANSWERS } from './answers.ts';
import { readCommandFile } from './files.ts';
import type { Question, Reply } from './questions.ts';

function reply({ kind, file, position }: Exclude<Question, { kind: 'exit' }>): Reply {
  try {
    const text = splitLines(file.text).at(position.line) ?? '';
    return { answer: ANSWERS[kind](new Analysis(file), { ...position, text }) };
  } catch (error) {
    return { fault: `internal-error: ${(error as Error).stack ?? error}` };
  }
}

/** `--lsp`: answers the questions of the connection on the main thread. */
export const runLanguageServer: FrontEnd = (_options, main) => {
  const link = new ProtocolLink<Question, Reply>(main, 'lsp');
  while (!main.isEnding) {
    const question = link.receive();
    if (question?.kind === 'exit') return question.status;
    if (question) link.send(reply(question));
  }
  return 1;
};

/** `--check`: the same problems, in the form that compilers use. */
export const checkFiles: FrontEnd = ({ operands }, _main, output) => {
  if (operands.length === 0) throw new DebuggerError('gander: --check needs the files to check.');
  let status = 0;
  for (const path of operands) {
    const file = attempt(() => readCommandFile(path));
    if (file instanceof DebuggerError) {
      output.writeError(`${visible(file.message)}\n`);
      status = 1;
      continue;
    }
    for (const { range, severity, message } of new Analysis(file).problems) {
      const place = `${path}:${range.start.line + 1}:${range.start.character + 1}`;
      output.write(`${visible(`${place}: ${severity}: ${message}`)}\n`);
      if (severity === 'error') status = 1;
    }
  }
  return status;
};
