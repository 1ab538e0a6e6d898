/** The text being edited, with its cursor and what can be undone. */
export class Line {
  point: number;
  mark = 0;
  private readonly earlier: { text: string; point: number }[] = [];

  constructor(public text = '') {
    this.point = text.length;
  }

  /** Leaves the cursor after the new text. With `merges`, one undo also takes back the change before. */
  replace(from: number, to: number, text: string, merges = false): void {
    if (from === to && text === '') return;
    if (!merges) this.earlier.push({ text: this.text, point: this.point });
    this.text = this.text.slice(0, from) + text + this.text.slice(to);
    this.point = from + text.length;
  }

  insert(text: string, merges = false): void {
    this.replace(this.point, this.point, text, merges);
  }

  undo(): boolean {
    const state = this.earlier.pop();
    Object.assign(this, state);
    return state !== undefined;
  }
}
