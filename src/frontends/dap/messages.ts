/* What passes between the endpoint on the main thread and the engine. */
import type { DebugProtocol } from '@vscode/debugprotocol';

interface CommonSettings {
  readonly program?: string;
  readonly cwd?: string;
  readonly sourceMap?: Readonly<Record<string, string>>;
  readonly setupCommands?: readonly string[];
  readonly stopOnEntry?: boolean;
}

export interface LaunchSettings extends CommonSettings {
  readonly program: string;
  readonly args?: readonly string[];
  readonly env?: Readonly<Record<string, string | null>>;
  readonly stdin?: string;
  readonly stopAtBeginningOfMainSubprogram?: boolean;
  readonly noDebug?: boolean;
}

export interface AttachSettings extends CommonSettings {
  readonly pid?: number | string;
  readonly coreFile?: string;
  readonly target?: string;
}

/** The requests that are served, each with its arguments and its response. */
export interface Requests {
  initialize: [DebugProtocol.InitializeRequestArguments, DebugProtocol.InitializeResponse];
  launch: [LaunchSettings, DebugProtocol.LaunchResponse];
  attach: [AttachSettings, DebugProtocol.AttachResponse];
  configurationDone: [object, DebugProtocol.ConfigurationDoneResponse];
  terminate: [object, DebugProtocol.TerminateResponse];
  disconnect: [DebugProtocol.DisconnectArguments, DebugProtocol.DisconnectResponse];
  setBreakpoints: [DebugProtocol.SetBreakpointsArguments, DebugProtocol.SetBreakpointsResponse];
  setFunctionBreakpoints: [
    DebugProtocol.SetFunctionBreakpointsArguments,
    DebugProtocol.SetFunctionBreakpointsResponse,
  ];
  setInstructionBreakpoints: [
    DebugProtocol.SetInstructionBreakpointsArguments,
    DebugProtocol.SetInstructionBreakpointsResponse,
  ];
  setExceptionBreakpoints: [
    DebugProtocol.SetExceptionBreakpointsArguments,
    DebugProtocol.SetExceptionBreakpointsResponse,
  ];
  dataBreakpointInfo: [DebugProtocol.DataBreakpointInfoArguments, DebugProtocol.DataBreakpointInfoResponse];
  setDataBreakpoints: [DebugProtocol.SetDataBreakpointsArguments, DebugProtocol.SetDataBreakpointsResponse];
  continue: [DebugProtocol.ContinueArguments, DebugProtocol.ContinueResponse];
  next: [DebugProtocol.NextArguments, DebugProtocol.NextResponse];
  stepIn: [DebugProtocol.StepInArguments, DebugProtocol.StepInResponse];
  stepOut: [DebugProtocol.StepOutArguments, DebugProtocol.StepOutResponse];
  pause: [object, DebugProtocol.PauseResponse];
  exceptionInfo: [DebugProtocol.ExceptionInfoArguments, DebugProtocol.ExceptionInfoResponse];
  threads: [object, DebugProtocol.ThreadsResponse];
  stackTrace: [DebugProtocol.StackTraceArguments, DebugProtocol.StackTraceResponse];
  scopes: [DebugProtocol.ScopesArguments, DebugProtocol.ScopesResponse];
  variables: [DebugProtocol.VariablesArguments, DebugProtocol.VariablesResponse];
  setVariable: [DebugProtocol.SetVariableArguments, DebugProtocol.SetVariableResponse];
  setExpression: [DebugProtocol.SetExpressionArguments, DebugProtocol.SetExpressionResponse];
  evaluate: [DebugProtocol.EvaluateArguments, DebugProtocol.EvaluateResponse];
  completions: [DebugProtocol.CompletionsArguments, DebugProtocol.CompletionsResponse];
  readMemory: [DebugProtocol.ReadMemoryArguments, DebugProtocol.ReadMemoryResponse];
  writeMemory: [DebugProtocol.WriteMemoryArguments, DebugProtocol.WriteMemoryResponse];
  disassemble: [DebugProtocol.DisassembleArguments, DebugProtocol.DisassembleResponse];
}

export type RequestName = keyof Requests;
export type ArgumentsOf<Name extends RequestName> = Requests[Name][0];
export type BodyOf<Name extends RequestName> = Requests[Name][1]['body'];

/** A request whose arguments fit its schema. */
export interface Request {
  readonly kind: 'request';
  readonly seq: number;
  readonly command: RequestName;
  readonly args: unknown;
}

export type Inbound =
  | Request
  /** Always the first: the path of the program's terminal, or why there is none. */
  | { readonly kind: 'terminal'; readonly path?: string; readonly fault?: string }
  | { readonly kind: 'closed'; readonly status: number };

/** The endpoint numbers them. */
export type Outbound = Omit<DebugProtocol.Response, 'seq'> | Omit<DebugProtocol.Event, 'seq'>;

export function event(name: string, body?: object): Outbound {
  return { type: 'event', event: name, body };
}

export function success({ seq, command }: { seq: number; command: string }, body: unknown): Outbound {
  return { type: 'response', request_seq: seq, command, success: true, body };
}

export function failure({ seq, command }: { seq: number; command: string }, message: string): Outbound {
  // The text is a variable, or a client would take the braces in it for names.
  const error = { id: 1, format: '{text}', variables: { text: message } };
  return { type: 'response', request_seq: seq, command, success: false, message, body: { error } };
}
