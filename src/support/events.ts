/** A typed event with synchronous listeners. */
export class Emitter<T = void> {
  private listeners: readonly ((event: T) => void)[] = [];

  /** Returns a function that ends the subscription. */
  on(listener: (event: T) => void): () => void {
    this.listeners = [...this.listeners, listener];
    return () => {
      this.listeners = this.listeners.filter((each) => each !== listener);
    };
  }

  /** For a listener that must act before any other prints. */
  onFirst(listener: (event: T) => void): () => void {
    const end = this.on(listener);
    this.listeners = [listener, ...this.listeners.slice(0, -1)];
    return end;
  }

  emit(event: T): void {
    for (const listener of this.listeners) listener(event);
  }
}
