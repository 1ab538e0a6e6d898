import { packageRoot } from '../../support/package.ts';
import { VERSION } from '../../support/version.ts';
import { OPTION_GROUPS, type OptionDeclaration } from './option-table.ts';

const HELP_COLUMN = 26;

function describe({ name, aliases = [], value, help }: OptionDeclaration): string {
  const spellings = `  ${[...aliases, name].map((each) => `-${each}`).join(', ')}${value ? ` ${value}` : ''}`;
  const fits = spellings.length < HELP_COLUMN - 1;
  return `${fits ? spellings.padEnd(HELP_COLUMN) : `${spellings}\n${' '.repeat(HELP_COLUMN)}`}${help}\n`;
}

export function usageText(): string {
  const groups = Object.entries(OPTION_GROUPS).map(
    ([heading, options]) => `${heading}:\n${options.map(describe).join('')}\n`,
  );
  return `gander is a debugger for native programs that speaks gdb's command language.

Usage: gander [OPTION...] [PROGRAM [CORE | PID]]
       gander [OPTION...] --args PROGRAM [ARGUMENT...]

An option has one dash or two, may be cut short, and takes its value as the
next word or after "=".

${groups.join('')}At the prompt, "help" lists the commands.
`;
}

export function configurationText(): string {
  return `gander ${VERSION} runs on Node.js ${process.version}, ${process.platform} ${process.arch}.\nIt is installed in ${packageRoot()}.\n`;
}
