import type { Command } from '../table/command.ts';

/** An ampersand after a command that runs the program gives the prompt back at once. */
export function splitBackground(typed: string): { args: string; background: boolean } {
  const args = typed.replace(/\s*&$/, '');
  return { args, background: args !== typed };
}

export const INTERRUPT_COMMAND: Command = {
  name: 'interrupt',
  helpClass: 'running',
  help: 'Stop a program that is running in the background.\nA command that runs the program, such as "continue", does so in the background if it ends in "&".',
  repeat: false,
  run: ({ debug }) => debug.background?.run.course.execution.interrupt(),
};
