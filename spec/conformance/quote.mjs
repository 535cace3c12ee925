/** Any text as a SQL literal. */
export const quoted = (text) => `'${text.replace(/['\\]/g, '\\$&')}'`;

export const texts = (...list) => list.map(quoted);
