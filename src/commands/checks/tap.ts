import { splitLines, visible } from '../../support/text.ts';
import type { Reporter } from './results.ts';

const INDENT = '    ';

/** A bare # would begin a directive, and "# TODO" would excuse a failure. */
function description(name: string): string {
  return visible(name).replace(/[\\#]/g, '\\$&');
}

function comment(text: string, indent: string): string {
  return splitLines(text)
    .map((line) => `${indent}# ${visible(line)}\n`)
    .join('');
}

/** The Test Anything Protocol. Inner tests are indented subtests, which an older harness passes over. */
export function tapReporter(write: (text: string) => void): Reporter {
  let hadStrayError = false;
  write('TAP version 13\n');
  return {
    result({ name, verdict, depth, number, inner, reason }) {
      const indent = INDENT.repeat(depth);
      if (inner > 0) write(`${indent}${INDENT}1..${inner}\n`);
      write(`${indent}${verdict === 'PASS' ? 'ok' : 'not ok'} ${number} - ${description(name)}\n`);
      if (reason) write(comment(`${verdict}: ${reason}`, indent));
    },
    stray(message) {
      hadStrayError = true;
      write(comment(`ERROR: ${message}`, ''));
    },
    end({ length }) {
      if (hadStrayError) write(`not ok ${length + 1} - commands outside the tests\n1..${length + 1}\n`);
      else write(length > 0 ? `1..${length}\n` : '1..0 # SKIP no tests\n');
    },
  };
}
