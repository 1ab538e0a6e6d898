const MOST_KILLS = 10;

/** Text that was cut, newest first. */
export class KillRing {
  private kills: string[] = [];

  get top(): string | undefined {
    return this.kills.at(0);
  }

  /** Kills in a row make one piece, which grows on the side that was cut. */
  add(text: string, joins?: 'before' | 'after'): void {
    if (!joins || this.kills.length === 0) this.kills = [text, ...this.kills.slice(0, MOST_KILLS - 1)];
    else this.kills[0] = joins === 'before' ? text + this.kills[0] : this.kills[0] + text;
  }

  rotate(): void {
    this.kills.push(...this.kills.splice(0, 1));
  }
}
