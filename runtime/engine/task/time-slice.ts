const MILLISECONDS = 25;

/** A task that only computes never reaches the event loop, where timers, signals and aborts wait. */
export class TimeSlice {
  private began = Date.now();

  /** Something to wait for if the slice is used up. */
  pause(): Promise<void> | undefined {
    if (Math.abs(Date.now() - this.began) < MILLISECONDS) return undefined;
    this.began = Date.now();
    return new Promise((resolve) => setImmediate(resolve));
  }
}
