import type { Output, SourcePlace, Style } from './output.ts';
import type { Structure } from './structure.ts';

/** Holds text back, with its fields and groups, until it is known to be wanted. Errors are not held. */
export class Recording implements Output {
  isEmpty = true;
  readonly structure: Structure | undefined;
  private readonly held: (() => void)[] = [];

  constructor(private readonly out: Output) {
    const { structure } = out;
    this.structure = structure && {
      open: (group) => void this.held.push(() => structure.open(group)),
      close: (kind) => void this.held.push(() => structure.close(kind)),
      mark: (mark) => this.hold(mark.kind === 'position', () => structure.mark(mark)),
    };
  }

  text(text: string): void {
    this.hold(text !== '', () => this.out.text(text));
  }

  field(name: string, text: string, style?: Style): void {
    this.hold(text !== '', () => this.out.field(name, text, style));
  }

  source(text: string, place: SourcePlace): void {
    this.hold(text !== '', () => this.out.source(text, place));
  }

  wrapPoint(): void {}

  error(text: string): void {
    this.out.error(text);
  }

  trace(text: string): void {
    this.out.trace(text);
  }

  flush(): void {}

  play(): void {
    for (const write of this.held) write();
  }

  private hold(saysSomething: boolean, write: () => void): void {
    if (saysSomething) this.isEmpty = false;
    this.held.push(write);
  }
}
