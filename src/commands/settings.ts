import {
  autoBooleanSetting,
  booleanSetting,
  limitSetting,
  setting,
  type Setting,
} from '../support/settings.ts';

export const PROMPT = setting(
  'prompt',
  { kind: 'string', escapes: true },
  '(gdb) ',
  'The text that asks for a command.',
  'Gdb\'s prompt is "%s".',
);

export const CONFIRM = booleanSetting(
  'confirm',
  true,
  'Whether you are asked before something is lost, such as a running program.',
  'Whether to confirm potentially dangerous operations is %s.',
);

export const INTERACTIVE_MODE = autoBooleanSetting(
  'interactive-mode',
  'Whether questions wait for an answer.\nWith "auto" they do when the input is a terminal.',
  "Debugger's interactive mode is %s.",
);

export const MAX_COMPLETIONS = limitSetting(
  'max-completions',
  -1,
  200,
  'The most candidates that completion offers. With 0 it offers none.',
  'Maximum number of completion candidates is %s.',
);

export const ANNOTATE = setting(
  'annotate',
  { kind: 'number' },
  0,
  'How much is printed for an editor to parse.\nAt level 1 each source position is given in full, after two Ctrl-Z characters.\nLevel 2 also marks prompts, errors, stops, frames, values and tables; level 3 leaves out their inner parts.',
  'Annotation_level is %s.',
);

export const MAX_USER_CALL_DEPTH = limitSetting(
  'max-user-call-depth',
  0,
  1024,
  'How deeply user-defined commands may call each other.',
  'The max call depth for user-defined commands is %s.',
);

export const TRACE_COMMANDS = booleanSetting(
  'trace-commands',
  false,
  'Whether each command is printed before it runs, after a plus sign for each level of nesting.',
  'state of GDB CLI command tracing is %s.',
);

export const SESSION_SETTINGS: readonly Setting[] = [
  PROMPT,
  CONFIRM,
  INTERACTIVE_MODE,
  MAX_COMPLETIONS,
  ANNOTATE,
  MAX_USER_CALL_DEPTH,
  TRACE_COMMANDS,
];
