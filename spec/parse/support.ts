/** A tree without its spans and absent parts, for comparing. */
export function bare(node) {
  if (Array.isArray(node)) return node.map(bare);
  if (node === null || typeof node !== 'object' || node instanceof Uint8Array) return node;
  const entries = Object.entries(node).filter(([key, value]) => key !== 'span' && value !== undefined);
  return Object.fromEntries(entries.map(([key, value]) => [key, bare(value)]));
}
