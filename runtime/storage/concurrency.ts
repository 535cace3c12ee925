/** Bounds on work that runs at once. */

/** Starts no item after a failure, and throws it only once nothing is under way, so that a clean-up can follow. */
export async function forEachConcurrently<Item>(
  items: Iterable<Item>,
  lanes: number,
  action: (item: Item) => Promise<void>,
): Promise<void> {
  const queue = [...items];
  const failures: unknown[] = [];
  let next = 0;
  const lane = async (): Promise<void> => {
    while (next < queue.length && failures.length === 0)
      await action(queue[next++]).catch((error) => failures.push(error));
  };
  await Promise.all(Array.from({ length: lanes }, lane));
  if (failures.length > 0) throw failures[0];
}

/** Lets work in, in order of arrival, while its total weight fits. Work that is too heavy goes in alone. */
export class Gate {
  private load = 0;
  private readonly waiting: { readonly weight: number; admit(): void }[] = [];

  constructor(private readonly capacity: number) {}

  /** Gives the function to call on leaving. */
  async enter(weight = 1): Promise<() => void> {
    await new Promise<void>((admit) => {
      this.waiting.push({ weight, admit });
      this.admitNext();
    });
    return () => {
      this.load -= weight;
      this.admitNext();
    };
  }

  private admitNext(): void {
    const { waiting } = this;
    while (waiting.length > 0 && (this.load === 0 || this.load + waiting[0].weight <= this.capacity)) {
      this.load += waiting[0].weight;
      waiting.shift()?.admit();
    }
  }
}
