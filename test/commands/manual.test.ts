import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { builtinCommands } from '../../src/commands/builtins.ts';
import { CommandTable } from '../../src/commands/table/table.ts';
import { CONSOLE_DECLARATIONS } from '../../src/frontends/console/declarations.ts';
import { parseOptions } from '../../src/frontends/startup/options.ts';
import { ROOT } from '../support/compile.ts';

/** The names that gdb's manual of 2003 gives, by chapter. Each setting is checked under both `set` and `show`. */
const CHAPTERS = {
  'getting in and out, and commands': {
    commands:
      'quit, q, shell, make, help, h, apropos, complete, info, i, set, show, info set, show version, show copying, show warranty',
    settings: '',
  },
  'running programs': {
    commands: `run, r, path, show paths, show environment, set environment, unset environment, cd, pwd, info terminal, tty,
      attach, detach, kill, thread, info threads, thread apply, thread apply all`,
    settings: 'args, follow-fork-mode',
  },
  'stopping and continuing': {
    commands: `info program, break, tbreak, hbreak, thbreak, rbreak, info breakpoints, info break, info watchpoints, watch, rwatch,
      awatch, catch, catch exec, catch fork, catch vfork, catch load, catch unload, tcatch, clear, delete, delete breakpoints,
      disable, disable breakpoints, enable, enable breakpoints, enable once, enable delete, condition, ignore, commands,
      continue, c, fg, step, s, next, n, finish, until, u, stepi, si, nexti, ni, info signals, info handle, handle`,
    settings: 'step-mode, scheduler-locking, can-use-hw-watchpoints',
  },
  'the stack': {
    commands: `frame, f, select-frame, backtrace, bt, where, info stack, info s, up, down, do, up-silently, down-silently,
      info frame, info f, info args, info locals, info catch`,
    settings: 'backtrace-below-main',
  },
  'source files': {
    commands:
      'list, l, edit, forward-search, search, fo, reverse-search, rev, directory, dir, show directories, info line, disassemble',
    settings: 'listsize, disassembly-flavor',
  },
  data: {
    commands: `print, p, inspect, x, display, undisplay, delete display, disable display, enable display, info display, show values,
      show convenience, info registers, info all-registers, info float, info vector, mem, delete mem, disable mem, enable mem,
      info mem, dump binary memory, dump binary value, dump ihex memory, dump ihex value, dump srec memory, dump srec value,
      dump tekhex memory, dump tekhex value, append binary memory, append binary value, restore`,
    settings: `print address, print symbol-filename, print max-symbolic-offset, print array, print elements, print null-stop,
      print pretty, print sevenbit-strings, print union, print demangle, print asm-demangle, demangle-style, print object,
      print static-members, print vtbl, charset, host-charset, target-charset`,
  },
  macros: {
    commands: 'macro expand, macro exp, macro expand-once, macro exp1, info macro, macro define, macro undef',
    settings: '',
  },
  'the symbol table': {
    commands: `info address, info symbol, whatis, ptype, info types, info scope, info source, info sources, info functions,
      info variables, info methods, maint print symbols, maint print psymbols, maint print msymbols`,
    settings: 'symbol-reloading, opaque-type-resolution',
  },
  'altering execution': { commands: 'set variable, jump, signal, return, call', settings: 'write' },
  files: {
    commands: `file, exec-file, symbol-file, core-file, add-symbol-file, add-shared-symbol-file, section, info files, info target,
      maint info sections, info share, info sharedlibrary, sharedlibrary, share`,
    settings: 'gnutarget, trust-readonly-sections, auto-solib-add, auto-solib-limit',
  },
  'controlling the debugger': {
    commands: 'show history, show commands',
    settings: `prompt, editing, history filename, history save, history size, history expansion, height, width, input-radix,
      output-radix, osabi, coerce-float-to-double, verbose, complaints, confirm, debug arch, debug event, debug expression,
      debug overload, debug remote, debug serial, debug target, debug varobj`,
  },
  'canned sequences': {
    commands: 'define, if, while, document, show user, source, echo, output, printf',
    settings: 'max-user-call-depth',
  },
  maintenance: {
    commands: `maint info breakpoints, maint internal-error, maint internal-warning, maint print registers,
      maint print raw-registers, maint print cooked-registers`,
    settings: '',
  },
};

test.each(['target sim', 'target vxworks', 'info dos', 'htrace', 'set mipsfpu'])(
  '%s is refused as retired',
  (name) => {
    expect(table.resolve(name).entry.command.help).toContain('a host or board that gander does not support');
  },
);

const OPTIONS = `symbols=F s=F exec=F e=F se=F core=F c=F pid=1 p=1 command=F x=F directory=D d=D m mapped r readnow nx n quiet silent q
  batch nowindows nw windows w cd=D fullname f epoch annotate=1 async noasync args baud=1 b=1 tty=T t=T tui interpreter=I write
  statistics version help h`;

const table = new CommandTable(builtinCommands(CONSOLE_DECLARATIONS));
const differences = readFileSync(join(ROOT, 'docs/differences.md'), 'utf8');
const items = (list) => list.split(/,\s+/).filter(Boolean);

/** What is wrong with a name: nothing, if it works, or if it is refused and the documentation says so. */
function faultOf(name) {
  try {
    const { entry, args } = table.resolve(name);
    if (args !== '') return `${name}: taken for "${entry.command.name}"`;
    const documented = differences.includes(`${name.replace(/^(set|show) /, '')}\``);
    return entry.command.unavailable && !documented ? `${name}: refused, and not in docs/differences.md` : [];
  } catch (error) {
    return error.message;
  }
}

describe('the command table has what the manual has', () => {
  test.each(Object.entries(CHAPTERS))('%s', (_, { commands, settings }) => {
    const names = [...items(commands), ...items(settings).flatMap((name) => [`set ${name}`, `show ${name}`])];
    expect(names.flatMap(faultOf)).toEqual([]);
  });
});

test.each(
  items(`info, set, show, set print, set debug, set remote, set style, set breakpoint, set auto-load, catch, delete, enable,
    disable, frame, thread, target, save, tui, maintenance, maintenance info, maintenance print`).concat(''),
)('each command of gdb 13 under "%s" works, or is refused by name', (prefix) => {
  const words = ['-nx', '-batch', '-ex', 'set max-completions unlimited', '-ex', `complete ${prefix} `];
  const names = execFileSync('gdb', words, { encoding: 'utf8' })
    .trim()
    .split(/\s*\n\s*/);
  expect(names.length).toBeGreaterThan(1);
  expect(names.filter((name) => !table.named(name))).toEqual([]);
});

test.each(OPTIONS.split(/\s+/))('the option -%s is understood', (option) => {
  expect(() => parseOptions([`-${option}`, 'program'])).not.toThrow();
});
