import { Ajv, type ErrorObject, type SchemaObject } from 'ajv';
import type { RequestName } from '../messages.ts';

const TEXT = { type: 'string' };
const FLAG = { type: 'boolean' };
const INTEGER = { type: 'integer', minimum: Number.MIN_SAFE_INTEGER, maximum: Number.MAX_SAFE_INTEGER };
const COUNT = { ...INTEGER, minimum: 0 };
/** Text for the kernel, which ends it at a null. */
const WORD = { type: 'string', pattern: '^[^\\u0000]*$' };
const PATH = { ...WORD, minLength: 1 };
const ADDRESS = { type: 'string', pattern: '^(0[xX][0-9a-fA-F]+|[0-9]+)$' };

type Properties = Record<string, SchemaObject>;

function object(required: Properties = {}, optional: Properties = {}): SchemaObject {
  return { type: 'object', required: Object.keys(required), properties: { ...optional, ...required } };
}

function list(items: SchemaObject): SchemaObject {
  return { type: 'array', items };
}

function breakpoints(required: Properties, optional: Properties = {}): SchemaObject {
  return list(object(required, { condition: TEXT, hitCondition: TEXT, ...optional }));
}

const COMMON_SETTINGS = {
  program: PATH,
  cwd: PATH,
  sourceMap: { type: 'object', additionalProperties: PATH },
  setupCommands: list(TEXT),
  stopOnEntry: FLAG,
};
const IN_THREAD = object({ threadId: COUNT });
const IN_FRAME = { frameId: COUNT };

const SCHEMAS: Record<RequestName, SchemaObject> = {
  initialize: object(
    {},
    { linesStartAt1: FLAG, columnsStartAt1: FLAG, pathFormat: { enum: ['path', 'uri'] } },
  ),
  launch: object(
    { program: PATH },
    {
      ...COMMON_SETTINGS,
      args: list(WORD),
      env: {
        type: 'object',
        propertyNames: { pattern: '^[^=\\u0000]+$' },
        additionalProperties: { ...WORD, nullable: true },
      },
      stdin: PATH,
      stopAtBeginningOfMainSubprogram: FLAG,
      noDebug: FLAG,
    },
  ),
  attach: object(
    {},
    {
      ...COMMON_SETTINGS,
      // A process picker gives its choice as text.
      pid: { type: ['integer', 'string'], minimum: 1, maximum: 2 ** 31 - 1, pattern: '^[1-9][0-9]{0,8}$' },
      coreFile: PATH,
      target: PATH,
    },
  ),
  configurationDone: object(),
  terminate: object(),
  disconnect: object({}, { terminateDebuggee: FLAG }),
  setBreakpoints: object(
    { source: object({ path: PATH }) },
    { breakpoints: breakpoints({ line: COUNT }, { logMessage: TEXT }), lines: list(COUNT) },
  ),
  setFunctionBreakpoints: object({ breakpoints: breakpoints({ name: TEXT }) }),
  setInstructionBreakpoints: object({
    breakpoints: breakpoints({ instructionReference: ADDRESS }, { offset: INTEGER }),
  }),
  setExceptionBreakpoints: object(
    { filters: list(TEXT) },
    { filterOptions: breakpoints({ filterId: TEXT }) },
  ),
  dataBreakpointInfo: object({ name: TEXT }, { ...IN_FRAME, variablesReference: COUNT }),
  setDataBreakpoints: object({
    breakpoints: breakpoints({ dataId: TEXT }, { accessType: { enum: ['read', 'write', 'readWrite'] } }),
  }),
  continue: IN_THREAD,
  next: IN_THREAD,
  stepIn: IN_THREAD,
  stepOut: IN_THREAD,
  pause: object(),
  exceptionInfo: IN_THREAD,
  threads: object(),
  stackTrace: object({ threadId: COUNT }, { startFrame: COUNT, levels: COUNT }),
  scopes: object(IN_FRAME),
  variables: object({ variablesReference: COUNT }, { start: COUNT, count: COUNT }),
  setVariable: object({ variablesReference: COUNT, name: TEXT, value: TEXT }),
  setExpression: object({ expression: TEXT, value: TEXT }, IN_FRAME),
  evaluate: object({ expression: TEXT }, IN_FRAME),
  completions: object({ text: TEXT, column: COUNT }, { ...IN_FRAME, line: COUNT }),
  readMemory: object(
    { memoryReference: ADDRESS, count: { ...COUNT, maximum: 16 << 20 } },
    { offset: INTEGER },
  ),
  writeMemory: object(
    { memoryReference: ADDRESS, data: { ...TEXT, pattern: '^[A-Za-z0-9+/]*={0,2}$' } },
    { offset: INTEGER },
  ),
  disassemble: object(
    { memoryReference: ADDRESS, instructionCount: { ...COUNT, maximum: 10_000 } },
    { offset: INTEGER, instructionOffset: { ...INTEGER, minimum: -10_000, maximum: 10_000 } },
  ),
};

/** What editors keep in a configuration for their own use. */
const CLIENT_SETTING =
  /^(?:__.*|name|type|request|noDebug|presentation|preLaunchTask|postDebugTask|internalConsoleOptions|debugServer|serverReadyAction|linux|osx|windows)$/;

export function isServed(command: string): command is RequestName {
  return Object.hasOwn(SCHEMAS, command);
}

/** The settings of a launch or attach request that mean nothing here. */
export function unknownSettings(command: RequestName, args: object): string[] {
  if (command !== 'launch' && command !== 'attach') return [];
  const known = SCHEMAS[command].properties as Properties;
  return Object.keys(args).filter((name) => !Object.hasOwn(known, name) && !CLIENT_SETTING.test(name));
}

function describe({ instancePath, keyword, message, params, propertyName }: ErrorObject): string {
  const steps = [...instancePath.split('/').slice(1), params.missingProperty ?? propertyName ?? []].flat();
  const name = steps.join('.').replace(/\.(\d+)(?=\.|$)/g, '[$1]');
  return `${name ? `"${name}"` : 'the arguments'} ${keyword === 'required' ? 'is missing' : message}`;
}

/** A schema is compiled when its request first comes. */
export class ArgumentChecker {
  private readonly ajv = new Ajv({ meta: false, validateSchema: false, strictTypes: false });

  /** What is wrong with a request's arguments, if anything. */
  check(command: RequestName, args: unknown): string | undefined {
    const validate = this.ajv.compile(SCHEMAS[command]);
    const error = validate(args) ? undefined : validate.errors?.[0];
    return error && `Bad ${command} request: ${describe(error)}.`;
  }
}
