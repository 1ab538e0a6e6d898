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

  emit(event: T): void {
    for (const listener of this.listeners) listener(event);
  }
}
