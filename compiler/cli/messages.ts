/** Everything but results goes to stderr. */

export function say(message: string): void {
  process.stderr.write(`${message}\n`);
}

export function note(message: string): void {
  say(`note: ${message}`);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
