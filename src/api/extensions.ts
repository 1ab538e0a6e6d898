/* Commands, convenience functions and printers that are written in JavaScript. */
import { placeOfNewCommand } from '../commands/script/define.ts';
import { completeExpression } from '../commands/table/completers.ts';
import type { Context } from '../expr/context.ts';
import type { Child, Printer } from '../expr/printers/printer.ts';
import type { Value as EngineValue } from '../expr/value.ts';
import { DebuggerError } from '../support/errors.ts';
import type { Type } from '../symbols/types.ts';
import { requireText, requireType, synchronous } from './errors.ts';
import type * as Public from './gander.d.ts';
import type { Host } from './host.ts';
import { toEngine, Value } from './value.ts';

export function addCommand(
  host: Host,
  typed: string,
  run: (argument: string) => void,
  help = 'Defined by a script.',
): void {
  requireType(run, 'function', 'A command');
  const { name, old } = placeOfNewCommand(host.session, requireText(typed, 'A name').trim());
  if (old && old.command.helpClass !== 'user-defined' && !old.command.unavailable && !old.command.givesWay)
    throw new DebuggerError(`Command "${name}" is built-in.`);
  if (/^hook(?:post)?-/.test(name.split(' ').at(-1) ?? '')) host.session.interpreter.hasHooks = true;
  host.session.table.add({
    name,
    helpClass: 'user-defined',
    help: requireText(help, 'Help'),
    complete: completeExpression,
    run: (_session, args) => host.callBack(() => run(args)),
  });
}

export function addFunction(host: Host, typed: string, call: (...args: Value[]) => unknown): void {
  requireType(call, 'function', 'A function');
  const name = requireText(typed, 'A name').replace(/^\$/, '');
  if (!/^[A-Za-z_]\w*$/.test(name))
    throw new DebuggerError(`${JSON.stringify(typed)} cannot name a function.`);
  if (host.debug.inferior.arch.registerNamed(name)) throw new DebuggerError(`$${name} is a register.`);
  host.debug.variables.defineFunction(name, (context, args) =>
    host.consult(() =>
      toEngine(synchronous(call(...args.map((each) => new Value(host, each, context)))), context),
    ),
  );
}

function* namesOf(type: Type): Generator<string> {
  if (type.name !== undefined) yield type.name;
  if (type.kind === 'typedef' || type.kind === 'qualified') yield* namesOf(type.target);
}

function childOf(printer: Public.Printer, item: unknown, index: number, context: Context): Child {
  const name = `[${index}]`;
  if (printer.elements) return { name, value: toEngine(item, context) };
  if (!Array.isArray(item)) throw new TypeError('members() and entries() must give pairs.');
  const value = toEngine(item[1], context);
  return printer.members
    ? { name: String(item[0]), value }
    : { name, key: toEngine(item[0], context), value };
}

/** `ask` runs a piece of the user's code. */
function adapt(
  host: Host,
  printer: Public.Printer,
  subject: EngineValue,
  ask: <T>(callback: () => T) => T,
): Printer {
  const context = host.debug.context();
  const value = new Value(host, subject, context);
  const { summary } = printer;
  const list: ((value: Value) => Iterable<unknown>) | undefined =
    printer.elements ?? printer.members ?? printer.entries;
  function* children(start: number): Generator<Child> {
    const items = ask(() => (list?.call(printer, value) ?? [])[Symbol.iterator]());
    for (let index = 0; ; index++) {
      host.debug.interrupt.poll();
      const child = ask(() => {
        const next = items.next();
        return next.done ? undefined : childOf(printer, next.value, index, context);
      });
      if (!child) return;
      if (index >= start) yield child;
    }
  }
  return {
    summary: summary && (() => ask(() => String(synchronous(summary.call(printer, value))))),
    hint: printer.elements ? 'array' : printer.entries && 'map',
    children: list && children,
  };
}

export function addPrinter(host: Host, name: string, printer: Public.Printer): void {
  const { type, summary, elements, members, entries } = printer;
  const lists = [elements, members, entries].filter(Boolean);
  if (!(type instanceof RegExp)) requireText(type, "A printer's type");
  if (lists.length > 1 || (lists.length === 0 && !summary))
    throw new TypeError('A printer needs summary(), or one of elements(), members() and entries(), or both.');
  const matches = (each: string): boolean =>
    typeof type === 'string' ? each === type : each.search(type) >= 0;
  // A printer that prints or converts its own value gets it raw.
  const open = new Set<bigint | undefined>();
  host.debug.printers.add({
    group: 'script',
    name: requireText(name, 'A name'),
    accepts: (value) => [...namesOf(value.type)].some(matches) && !open.has(value.address),
    printer: (value) =>
      adapt(host, printer, value, (callback) => {
        open.add(value.address);
        try {
          return host.consult(callback);
        } finally {
          open.delete(value.address);
        }
      }),
  });
}
