import { printMarker } from '../../expr/print/markers.ts';
import { printOptions, type PrintOptions } from '../../expr/print/options.ts';
import { entryValue, variableValue } from '../../expr/symbol-values.ts';
import { canDereference, isAggregate, referent } from '../../expr/operators/kinds.ts';
import { Value } from '../../expr/value.ts';
import { hasRecordedCall } from '../../stack/dwarf/entry-values.ts';
import type { Frame } from '../../stack/frame.ts';
import { absentStorage } from '../../stack/storage.ts';
import { parametersOf } from '../../stack/variables.ts';
import { equalBytes } from '../../support/bytes.ts';
import { attempt, DebuggerError, orUndefined } from '../../support/errors.ts';
import type { Settings } from '../../support/settings.ts';
import { visible } from '../../support/text.ts';
import type { Variable } from '../../symbols/model.ts';
import type { Session } from '../session.ts';
import { ENTRY_VALUES, FRAME_ARGUMENTS, RAW_FRAME_ARGUMENTS } from './settings.ts';

/** One `name=value` of a frame's line. */
export interface Shown {
  readonly label: string;
  readonly value: Value | DebuggerError;
}

/** The present value, the value on entry, or both, as the settings and what is known decide. */
export function valuesToShow({ debug, settings }: Session, parameter: Variable, frame: Frame): Shown[] {
  const env = debug.inferior;
  const mode = settings.get(ENTRY_VALUES);
  const { name } = parameter;
  const value = attempt(() => {
    const found = variableValue(env, parameter, frame);
    return isAggregate(found.shape) ? found : found.movedTo(found.home);
  });
  const now = { label: name, value };
  if (mode === 'no') return [now];
  const entry = orUndefined(() =>
    hasRecordedCall(frame.activation) ? entryValue(env, parameter, frame) : undefined,
  );
  const known = entry && !entry.contents.gaps ? entry : undefined;
  if (!known && mode === 'default') return [now];
  const onEntry = {
    label: `${name}@entry`,
    value: known ?? Value.in(env, parameter.type, absentStorage('optimized out')),
  };
  const lost = !(value instanceof Value) || (value.isFetched && value.contents.gaps !== undefined);
  if (mode === 'only' || (mode === 'preferred' && (known || lost))) return [onEntry];
  if (mode === 'both') return [now, onEntry];
  if (!known) return [now];
  if (lost) return mode === 'default' ? [now, onEntry] : [onEntry];
  if (mode === 'if-needed') return [now];
  return orUndefined(() => equalBytes(referent(value).bytes, referent(known).bytes))
    ? [{ label: `${name}=${name}@entry`, value }]
    : [now, onEntry];
}

export function shownArguments(session: Session, frame: Frame): Shown[] {
  return parametersOf(frame).flatMap((parameter) =>
    parameter.name ? valuesToShow(session, parameter, frame) : [],
  );
}

function argumentOptions(settings: Settings): PrintOptions {
  return printOptions(settings, {
    summary: settings.get(FRAME_ARGUMENTS) === 'scalars',
    pretty: false,
    array: false,
    rawValues: settings.get(RAW_FRAME_ARGUMENTS),
  });
}

/** Prints what stands between the parentheses after a function's name. */
export function printArguments(session: Session, frame: Frame): void {
  const { out, settings } = session;
  const mode = settings.get(FRAME_ARGUMENTS);
  const parameters = parametersOf(frame).filter(({ name }) => name !== '');
  if (mode === 'presence' || parameters.length === 0) return out.text(parameters.length > 0 ? '...' : '');
  const language = session.debug.languageOf(frame.scope);
  const options = settings.derived(argumentOptions);
  const shown: Partial<Shown>[] = [];
  for (const parameter of parameters)
    shown.push(...(mode === 'none' ? [{ label: parameter.name }] : valuesToShow(session, parameter, frame)));
  shown.forEach(({ label = '', value }, index) => {
    if (index > 0) out.text(', ');
    out.wrapPoint(4);
    out.structure?.open({ kind: 'argument' });
    out.field('name', visible(label), 'variable');
    out.text(value ? '=' : '=...');
    if (value instanceof Value)
      out.structure?.mark({ kind: 'value', isPointer: canDereference(value.env, value.type) });
    const fault = value instanceof Value ? attempt(() => language.printValue(value, options, out, 2)) : value;
    if (fault instanceof DebuggerError) printMarker(`error reading variable: ${fault.message}`, out);
    out.structure?.close('argument');
  });
}
