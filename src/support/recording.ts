import type { Output } from './output.ts';
import type { Structure } from './structure.ts';

/** Holds text back, with its groups and their fields, until it is known to be wanted. Errors are not held. */
export class Recording implements Output {
  isEmpty = true;
  readonly structure: Structure | undefined;
  private readonly held: (() => void)[] = [];
  /** The text since the last thing held. Where no structure is wanted, that is all of it. */
  private plain = '';

  constructor(private readonly out: Output) {
    const { structure } = out;
    this.structure = structure && {
      open: (group) => this.hold(() => structure.open(group)),
      close: (kind) => this.hold(() => structure.close(kind)),
      mark: (mark) => {
        if (mark.kind === 'position') this.isEmpty = false;
        this.hold(() => structure.mark(mark));
      },
    };
  }

  text(text: string): void {
    if (text !== '') this.isEmpty = false;
    this.plain += text;
  }

  field(name: string, text: string): void {
    if (!this.structure) return this.text(text);
    if (text !== '') this.isEmpty = false;
    this.hold(() => this.out.field(name, text));
  }

  source(text: string): void {
    this.text(text);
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
    this.out.text(this.plain);
  }

  private hold(write: () => void): void {
    const { plain } = this;
    this.plain = '';
    this.held.push(() => this.out.text(plain), write);
  }
}
