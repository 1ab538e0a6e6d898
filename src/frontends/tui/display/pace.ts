/** Work that ends sooner than this is not worth a word, nor a picture of its half-way states. */
const NOTICEABLE_MS = 300;
const TICK_MS = 100;
const BUSY_FRAME_MS = 30;
const SPINNER = '|/-\\';

/** Decides when to paint: at once if the engine waits for the user, and at a steady rate while it works. */
export class Pace {
  private busySince: number | undefined;
  private ticker: NodeJS.Timeout | undefined;
  private pending: NodeJS.Timeout | undefined;

  constructor(private readonly paint: () => void) {}

  setBusy(isBusy: boolean): void {
    if (isBusy === (this.busySince !== undefined)) return;
    this.busySince = isBusy ? performance.now() : undefined;
    clearInterval(this.ticker);
    if (isBusy) return void (this.ticker = setInterval(() => this.soon(), TICK_MS).unref());
    clearTimeout(this.pending);
    this.pending = undefined;
    this.soon();
  }

  soon(): void {
    const fire = (): void => {
      this.pending = undefined;
      this.paint();
    };
    this.pending ??= setTimeout(fire, this.busySince === undefined ? 0 : BUSY_FRAME_MS);
  }

  /** What the status line says of long work. */
  news(doing: string): string | undefined {
    const elapsed = performance.now() - (this.busySince ?? Infinity);
    if (elapsed < NOTICEABLE_MS) return undefined;
    const spinner = SPINNER[Math.floor(elapsed / TICK_MS) % SPINNER.length];
    return `${spinner} ${doing} for ${Math.floor(elapsed / 1000)} s; Ctrl-C stops it`;
  }
}
