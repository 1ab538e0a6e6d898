import { booleanSetting, enumSetting, limitSetting, setting, type Setting } from '../../support/settings.ts';

export const CONDITION_EVALUATION = enumSetting(
  'breakpoint condition-evaluation',
  ['auto', 'host', 'target'],
  'auto',
  'Where the conditions of breakpoints are tested.\nWith "auto" or "target", the target tests those that it can, and goes on by itself when one is false.',
  'Breakpoint condition evaluation mode is %s.',
);

export const DEFAULT_COLLECT = setting(
  'default-collect',
  { kind: 'string' },
  '',
  'Expressions that every tracepoint collects, with commas between them.',
  'The list of expressions to collect by default is "%s".',
);

export const CIRCULAR_BUFFER = booleanSetting(
  'circular-trace-buffer',
  false,
  'Whether a full trace buffer drops its oldest frames, rather than ending the trace.',
  "Target's use of circular trace buffer is %s.",
);

export const BUFFER_SIZE = limitSetting(
  'trace-buffer-size',
  -1,
  Infinity,
  'How many bytes the next trace may collect.\nWith "unlimited" the target chooses.',
  'Requested size of trace buffer is %s.',
);

export const TRACE_USER = setting(
  'trace-user',
  { kind: 'string' },
  '',
  'The name that is kept with a trace.',
  'The user name to use for current and future trace runs is "%s".',
);

export const TRACE_NOTES = setting(
  'trace-notes',
  { kind: 'string' },
  '',
  'The notes that are kept with a trace.',
  'The notes string to use for current and future trace runs is "%s".',
);

export const STOP_NOTES = setting(
  'trace-stop-notes',
  { kind: 'string' },
  '',
  'The reason that "tstop" gives if it is given none.',
  'The notes string to use for future tstop commands is "%s".',
);

export const TRACE_SETTINGS: readonly Setting[] = [
  CONDITION_EVALUATION,
  DEFAULT_COLLECT,
  CIRCULAR_BUFFER,
  BUFFER_SIZE,
  TRACE_USER,
  TRACE_NOTES,
  STOP_NOTES,
];
