import { DebuggerError, FormatError } from '../../support/errors.ts';
import { readDataFile } from '../../support/files.ts';
import { layoutOf, readDescription, type RegisterLayout } from '../protocol/description.ts';
import { hexField, parseTracepoints, type TracepointUsage, type TraceSource } from './source.ts';

const MAGIC = '\x7fTRACE0\n';
const END_OF_FRAMES = new Uint8Array(4);

/** A trace in gdb's "tfile" format: lines of definitions, an empty line, and the frames. */
export class TraceFile implements TraceSource {
  readonly layout: RegisterLayout;
  readonly registersSize: number;
  private readonly lines: readonly string[];
  private readonly frames: Uint8Array;

  /** `usualLayout` is for a file that does not describe its registers. */
  constructor(path: string, usualLayout: RegisterLayout) {
    const bytes = readDataFile(path);
    if (bytes.toString('latin1', 0, MAGIC.length) !== MAGIC)
      throw new DebuggerError('File is not a valid trace file.');
    const end = bytes.indexOf('\n\n', MAGIC.length - 1);
    if (end < 0) throw new FormatError('Premature end of file while reading trace file');
    this.lines = bytes.toString('latin1', MAGIC.length, end).split('\n');
    this.frames = bytes.subarray(end + 2);
    this.registersSize = Number(hexField(this.linesOf('R').at(0)));
    if (this.registersSize === 0) throw new FormatError('No register block size recorded in trace file');
    const registers = readDescription((name) => (name === 'target.xml' ? this.description() : ''))?.registers;
    this.layout = registers?.length ? layoutOf(registers) : usualLayout;
  }

  statusLine(): string {
    return this.linesOf('status').at(0) ?? '0';
  }

  variableLines(): string[] {
    return this.linesOf('tsv');
  }

  tracepointLines(): string[] {
    return this.linesOf('tp');
  }

  description(): string {
    return this.linesOf('tdesc').join('\n');
  }

  usage(tracepoint: number, address: bigint): TracepointUsage | undefined {
    return parseTracepoints(this.tracepointLines()).find(
      (each) => each.number === tracepoint && each.address === address,
    )?.usage;
  }

  /** A file has values only in its frames. */
  variableValue(): undefined {
    return undefined;
  }

  readBuffer(offset: number): Uint8Array {
    return this.frames.subarray(offset);
  }

  private linesOf(kind: string): string[] {
    return this.lines
      .filter((line) => line.startsWith(`${kind} `))
      .map((line) => line.slice(kind.length + 1));
  }
}

export function encodeTraceFile(source: TraceSource): Uint8Array {
  const tracepoints = source.tracepointLines().filter((line) => line[0] !== 'V');
  const usages = parseTracepoints(tracepoints).map(({ number, address }) => {
    const { hits = 0, bytes = 0 } = source.usage(number, address) ?? {};
    return `V${[number, address, hits, bytes].map((each) => each.toString(16)).join(':')}`;
  });
  const lines = [
    `R ${source.registersSize.toString(16)}`,
    // gdb refuses long lines.
    ...source
      .description()
      .split(/\n|(?<=>)(?=<[^/])/)
      .filter(Boolean)
      .map((line) => `tdesc ${line}`),
    `status ${source.statusLine() ?? '0'}`,
    ...source.variableLines().map((line) => `tsv ${line}`),
    ...[...tracepoints, ...usages].map((line) => `tp ${line}`),
  ];
  const pieces: Uint8Array[] = [Buffer.from(`${MAGIC}${lines.join('\n')}\n\n`, 'latin1')];
  for (
    let offset = 0, piece = source.readBuffer(0);
    piece.length > 0;
    piece = source.readBuffer((offset += piece.length))
  )
    pieces.push(piece);
  return Buffer.concat([...pieces, END_OF_FRAMES]);
}
