import type { Context } from '../../../expr/context.ts';
import { evaluate } from '../../../expr/evaluate.ts';
import { isAggregate, referent } from '../../../expr/operators/kinds.ts';
import { parseExpression } from '../../../expr/parse.ts';
import { attempt, DebuggerError, orUndefined } from '../../../support/errors.ts';
import type { Call, MiCommands } from '../command.ts';
import { NamedList, type Tuple } from '../records.ts';
import { type Format, FORMATS, type VariableObject } from '../variables/object.ts';
import { Source } from '../variables/source.ts';
import { type Change, VariableTable } from '../variables/table.ts';
import { requireValues, type Values } from './stack.ts';

const LANGUAGE_NAMES: Readonly<Record<string, string | undefined>> = { asm: 'Assembly' };

const tableOf = ({ session }: Call): VariableTable => session.state(VariableTable);

/** The object that the first argument names. */
function objectOf(call: Call, usage = 'NAME'): VariableObject {
  return tableOf(call).named(call.expect(usage)[0]);
}

function shownValue(object: VariableObject, values: Values): string | undefined {
  const { node, isDynamic, source } = object;
  const isSimple = isDynamic || !node || !isAggregate(source.context.env.space.resolve(node.type));
  return values === 'all' || (values === 'simple' && isSimple) ? object.text() : undefined;
}

function containerFields({ layout, isDynamic }: VariableObject): Tuple {
  return { displayhint: layout.printer?.hint, dynamic: isDynamic ? 1 : undefined };
}

function objectTuple(object: VariableObject, values: Values): Tuple {
  return {
    name: object.name,
    exp: object.parent && object.subject.name,
    numchild: object.childCount,
    value: shownValue(object, values),
    type: object.typeName,
    'thread-id': object.source.binding?.thread,
    frozen: object.frozen ? 1 : undefined,
    ...containerFields(object),
  };
}

/** `*` and `@` are the selected frame. Any other is named by its address. */
function contextFor({ debug, session }: Call, word: string): Context {
  if (word === '*' || word === '@') return debug.context();
  const address = orUndefined(() => BigInt(session.evaluate(word).toInteger()));
  for (const frame of debug.frame?.stack ?? []) {
    const context = debug.contextIn(frame);
    if (
      address === frame.id.cfa ||
      address === orUndefined(() => session.evaluate('$fp', context).toInteger())
    )
      return context;
  }
  throw new DebuggerError('Failed to find the specified frame');
}

function create(call: Call): Tuple {
  const table = tableOf(call);
  const [given, frame, text] = call.expect('NAME FRAME EXPRESSION');
  if (!/^(-$|[a-z])/i.test(given)) throw call.fault('name of object must begin with a letter');
  const name = given === '-' ? table.freshName() : given;
  const context = contextFor(call, frame);
  const source = attempt(() => new Source(call.debug, text, context, frame === '@'));
  if (source instanceof DebuggerError) {
    if (source.message.includes('type name')) call.session.out.error(`${source.message}\n`);
    throw call.fault('unable to create variable object');
  }
  const object = table.add(name, source, source.first());
  return { ...objectTuple(object, 'all'), has_more: Number(object.hasMore) };
}

function remove(call: Call): Tuple {
  const table = tableOf(call);
  const { given, rest } = call.options('-c');
  if (rest.length !== 1) throw call.fault('Usage: [-c] EXPRESSION.');
  const object = table.named(rest[0]);
  return { ndeleted: given.has('-c') ? table.deleteChildren(object) : table.delete(object) };
}

function formatNamed(word: string): Format {
  const format = (Object.keys(FORMATS) as Format[]).find((each) => word && each.startsWith(word));
  if (format) return format;
  throw new DebuggerError(
    'Must specify the format as: "natural", "binary", "decimal", "hexadecimal", "octal" or "zero-hexadecimal"',
  );
}

/** A negative end, or none, means all. */
function rangeOf(words: readonly string[]): { from: number; to: number } {
  const [from = -1, to = -1] = words.map((word) => parseInt(word, 10) || 0);
  return from < 0 || to < 0 ? { from: 0, to: Infinity } : { from, to };
}

function listChildren(call: Call): Tuple {
  const words = [...call.words];
  if (words.length < 1 || words.length > 4) throw call.fault('Usage: [PRINT_VALUES] NAME [FROM TO]');
  const values = words.length % 2 === 0 ? requireValues(words.shift()) : 'no';
  const object = tableOf(call).named(words[0]);
  const { from, to } = rangeOf(words.slice(1));
  const { children, hasMore } = object.source.isValid
    ? tableOf(call).open(object, from, to)
    : { children: [], hasMore: false };
  return {
    numchild: children.length,
    displayhint: object.layout.printer?.hint,
    children:
      children.length > 0
        ? new NamedList(
            'child',
            children.map((each) => objectTuple(each, values)),
          )
        : undefined,
    has_more: Number(hasMore),
  };
}

function changeTuple({ object, scope, typeChanged, added }: Change, values: Values): Tuple {
  return {
    name: object.name,
    value: scope === 'true' ? shownValue(object, values) : undefined,
    in_scope: scope,
    type_changed: scope === 'invalid' ? undefined : String(!!typeChanged),
    new_type: typeChanged ? object.typeName : undefined,
    new_num_children: typeChanged || added ? object.childCount : undefined,
    ...containerFields(object),
    has_more: Number(object.isDynamic && object.hasMore),
    new_children: added?.length ? added.map((each) => objectTuple(each, values)) : undefined,
  };
}

function update(call: Call): Tuple {
  const table = tableOf(call);
  const words = [...call.words];
  if (words.length < 1 || words.length > 2) throw call.fault('Usage: [PRINT_VALUES] NAME.');
  const values = words.length === 2 ? requireValues(words.shift()) : 'no';
  const [name] = words;
  const objects =
    name === '*' || name === '@'
      ? table.roots.filter(
          ({ frozen, source }) => !frozen && !source.isRunning && (name === '*' || source.floating),
        )
      : [table.named(name)];
  return {
    changelist: objects.flatMap((each) => table.update(each)).map((each) => changeTuple(each, values)),
  };
}

function assign(call: Call): Tuple {
  const object = objectOf(call, 'NAME EXPRESSION');
  const { node, value: last } = object;
  if (!object.isEditable || !node || !last) throw call.fault('Variable object is not editable');
  const context = call.debug.context();
  const right = parseExpression(call.words[1], context);
  // A register's place in a frame does not outlast a run.
  const now = last.address === undefined ? tableOf(call).subjectOf(object, true) : node;
  const target = now && 'value' in now ? now.value : undefined;
  const value =
    target &&
    orUndefined(() =>
      evaluate({ op: 'assign', left: { op: 'constant', value: referent(target) }, right }, context),
    );
  if (!value) throw call.fault('Could not assign expression to variable object');
  object.assigned = object.take({ ...node, value }) || object.assigned;
  return { value: object.text() };
}

function pathExpression(call: Call): Tuple {
  const object = objectOf(call);
  const path = object.node?.path;
  for (let above = object.parent; above && path === undefined; above = above.parent)
    if (above.isDynamic) throw new DebuggerError('Invalid variable object (child of a dynamic varobj)');
  return { path_expr: path ?? '' };
}

function setVisualizer(call: Call): void {
  const object = objectOf(call, 'NAME VISUALIZER_FUNCTION');
  const visualizer = call.words[1];
  if (visualizer !== 'None' && visualizer !== 'gdb.default_visualizer')
    throw call.fault('gander has no Python: the visualizer must be None or gdb.default_visualizer.');
  tableOf(call).deleteChildren(object);
  Object.assign(object, { raw: visualizer === 'None', isOpen: false });
  object.take(object.subject);
}

export const VARIABLE_COMMANDS: MiCommands = {
  'enable-pretty-printing': (call) => void (tableOf(call).usesPrinters = true),
  'var-create': create,
  'var-delete': remove,
  'var-list-children': listChildren,
  'var-update': update,
  'var-assign': assign,
  'var-evaluate-expression'(call) {
    const { given, rest } = call.options('-f:');
    if (rest.length !== 1)
      throw new DebuggerError(rest.length > 1 ? 'Garbage at end of command' : 'Usage: [-f FORMAT] NAME');
    const format = given.get('-f');
    return {
      value: tableOf(call)
        .named(rest[0])
        .text(format === undefined ? format : formatNamed(format)),
    };
  },
  'var-set-format'(call) {
    const object = objectOf(call, 'NAME FORMAT');
    object.setFormat(formatNamed(call.words[1]));
    return { format: object.format, value: object.text() };
  },
  'var-show-format': (call) => ({ format: objectOf(call).format }),
  'var-set-frozen'(call) {
    const object = objectOf(call, 'NAME FROZEN_FLAG');
    if (!/^[01]$/.test(call.words[1])) throw new DebuggerError('Invalid flag value');
    object.frozen = call.words[1] === '1';
  },
  'var-set-update-range'(call) {
    objectOf(call, 'VAROBJ FROM TO').range = rangeOf(call.words.slice(1));
  },
  'var-set-visualizer': setVisualizer,
  'var-show-attributes': (call) => ({ attr: objectOf(call).isEditable ? 'editable' : 'noneditable' }),
  'var-info-num-children': (call) => ({ numchild: objectOf(call).childCount }),
  'var-info-type'(call) {
    const object = objectOf(call);
    return { type: (object.source.isValid && object.typeName) || '' };
  },
  'var-info-expression'(call) {
    const { source, subject } = objectOf(call);
    const { name } = source.context.language;
    return { lang: LANGUAGE_NAMES[name] ?? name[0].toUpperCase() + name.slice(1), exp: subject.name };
  },
  'var-info-path-expression': pathExpression,
};
