import { valuesToShow } from '../../../commands/stack/arguments.ts';
import { isAggregate } from '../../../expr/operators/kinds.ts';
import { variableValue } from '../../../expr/symbol-values.ts';
import type { Frame } from '../../../stack/frame.ts';
import { localsOf, parametersOf } from '../../../stack/variables.ts';
import { attempt, DebuggerError, orUndefined } from '../../../support/errors.ts';
import type { Variable } from '../../../symbols/model.ts';
import type { Call, MiCommands } from '../command.ts';
import { eachName, frameTuple, valueText } from '../frames.ts';
import { type MiValue, NamedList, type Tuple } from '../records.ts';

export type Values = 'no' | 'all' | 'simple';

const VALUES: readonly Values[] = ['no', 'all', 'simple'];
const IGNORED = '--no-frame-filters';

/** Undefined if the word is not one of the ways to say which values are wanted. */
function valuesNamed(word: string | undefined): Values | undefined {
  return VALUES.find((each, index) => word === String(index) || word === `--${each}-values`);
}

export function requireValues(word: string | undefined): Values {
  const values = valuesNamed(word);
  if (values) return values;
  throw new DebuggerError(
    'Unknown value for PRINT_VALUES: must be: 0 or "--no-values", 1 or "--all-values", 2 or "--simple-values"',
  );
}

function wordsOf({ words }: Call): string[] {
  return words.filter((word) => word !== IGNORED && word !== '--skip-unavailable');
}

function selectedFrame({ debug }: Call): Frame {
  return debug.requireFrame('No registers.');
}

function framesBetween(call: Call, [low = '0', high = '-1']: readonly string[]): Frame[] {
  const frames: Frame[] = [];
  const last = Number(high) < 0 ? Infinity : Number(high);
  for (const frame of selectedFrame(call).stack) {
    if (frame.level >= Number(low) && frame.level <= last) frames.push(frame);
    if (frame.level >= Math.max(last, Number(low))) return frames;
  }
  if (frames.length === 0) throw call.fault('Not enough frames in stack.');
  return frames;
}

function variableTuples(
  call: Call,
  frame: Frame,
  variables: readonly Variable[],
  values: Values,
  marksArguments = false,
): Tuple[] {
  const { session, debug, words } = call;
  const { inferior } = debug;
  const shown = variables.flatMap((variable) =>
    (variable.isParameter && values !== 'no'
      ? valuesToShow(session, variable, frame).flatMap(eachName)
      : [{ label: variable.name, value: attempt(() => variableValue(inferior, variable, frame)) }]
    ).map((each) => ({ ...each, variable })),
  );
  return shown.flatMap(({ label: name, value, variable: { type, isParameter } }) => {
    if (
      words.includes('--skip-unavailable') &&
      !(value instanceof DebuggerError) &&
      orUndefined(() => value.absence) === 'unavailable'
    )
      return [];
    const shows = values === 'all' || (values === 'simple' && !isAggregate(inferior.space.resolve(type)));
    return {
      name,
      arg: marksArguments && isParameter ? 1 : undefined,
      type: values === 'simple' ? debug.languageOf(frame.scope).typeName(type, inferior) : undefined,
      value: shows ? valueText(session, value, {}, frame) : undefined,
    };
  });
}

/** Names alone stand bare in their list. */
function variableList(call: Call, frame: Frame, variables: readonly Variable[], values: Values): MiValue {
  return values === 'no'
    ? new NamedList(
        'name',
        variables.map(({ name }) => name),
      )
    : variableTuples(call, frame, variables, values);
}

function listFrames(call: Call): Tuple {
  const words = wordsOf(call);
  if (words.length !== 0 && words.length !== 2)
    throw call.fault(`Usage: [${IGNORED}] [FRAME_LOW FRAME_HIGH]`);
  return {
    stack: new NamedList(
      'frame',
      framesBetween(call, words).map((frame) => frameTuple(call.session, frame)),
    ),
  };
}

function listArguments(call: Call): Tuple {
  const words = wordsOf(call);
  if (words.length !== 1 && words.length !== 3)
    throw call.fault(`Usage: [${IGNORED}] [--skip-unavailable] PRINT_VALUES [FRAME_LOW FRAME_HIGH]`);
  const values = requireValues(words[0]);
  const tupleOf = (frame: Frame): Tuple => ({
    level: frame.level,
    args: variableList(call, frame, parametersOf(frame), values),
  });
  return { 'stack-args': new NamedList('frame', framesBetween(call, words.slice(1)).map(tupleOf)) };
}

function wantedValues(call: Call): Values {
  const words = wordsOf(call);
  if (words.length !== 1) throw call.fault(`Usage: [${IGNORED}] [--skip-unavailable] PRINT_VALUES`);
  return requireValues(words[0]);
}

function depth(call: Call): Tuple {
  if (call.words.length > 1) throw call.fault('Usage: [MAX_DEPTH]');
  const most = call.words.length > 0 && Number(call.words[0]) >= 0 ? Number(call.words[0]) : Infinity;
  return {
    depth: most === 0 ? 0 : framesBetween(call, ['0', most === Infinity ? '-1' : String(most - 1)]).length,
  };
}

export const STACK_COMMANDS: MiCommands = {
  'stack-list-frames': listFrames,
  'stack-list-arguments': listArguments,
  'stack-list-locals'(call) {
    const [values, frame] = [wantedValues(call), selectedFrame(call)];
    return { locals: variableList(call, frame, localsOf(frame), values) };
  },
  'stack-list-variables'(call) {
    const [values, frame] = [wantedValues(call), selectedFrame(call)];
    const own = (each: Variable): boolean => each.scope === frame.function?.body;
    const locals = localsOf(frame);
    const variables = [...locals.filter((each) => !own(each)), ...parametersOf(frame), ...locals.filter(own)];
    return { variables: variableTuples(call, frame, variables, values, true) };
  },
  'stack-info-depth': depth,
  'stack-info-frame': (call) => ({ frame: frameTuple(call.session, selectedFrame(call)) }),
  'stack-select-frame'(call) {
    if (call.words.length !== 1) throw call.fault('Usage: FRAME_SPEC');
    call.console(`select-frame ${call.words[0]}`);
  },
  // There are no frame filters, so there is none to enable.
  'enable-frame-filters': () => undefined,
};
