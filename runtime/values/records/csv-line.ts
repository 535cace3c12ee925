/** One record of `from_csv`. Unlike in a file, a line break is plain text, and only the escape makes a quote plain. */
export interface CsvLineOptions {
  readonly sep?: string;
  /** '' for none. */
  readonly quote?: string;
  readonly escape?: string;
  readonly ignoreLeadingWhiteSpace?: boolean;
  readonly ignoreTrailingWhiteSpace?: boolean;
  readonly nullValue?: string;
  readonly emptyValue?: string;
}

/** Spark's white space is the control characters and the space. */
const isBlank = (character: string | undefined): boolean => character !== undefined && character <= ' ';

export function withoutLeadingBlanks(text: string): string {
  let start = 0;
  while (isBlank(text[start])) start++;
  return text.slice(start);
}

export function withoutTrailingBlanks(text: string): string {
  let end = text.length;
  while (isBlank(text[end - 1])) end--;
  return text.slice(0, end);
}

class LineSplitter {
  private at = 0;
  private readonly sep: string;
  private readonly quote: string;
  private readonly escape: string;

  constructor(
    private readonly line: string,
    private readonly options: CsvLineOptions,
  ) {
    ({ sep: this.sep = ',', quote: this.quote = '"', escape: this.escape = '\\' } = options);
  }

  fields(): (string | null)[] {
    const { line, options } = this;
    const fields: (string | null)[] = [];
    for (; this.at <= line.length; this.at += this.sep.length) {
      if (options.ignoreLeadingWhiteSpace) this.at = this.afterBlanks(this.at);
      const text = line[this.at] === this.quote ? this.quoted() || (options.emptyValue ?? '') : this.plain() || null;
      fields.push(text === (options.nullValue ?? '') ? null : text);
    }
    return fields;
  }

  private endsField(at: number): boolean {
    return at >= this.line.length || this.line.startsWith(this.sep, at);
  }

  private afterBlanks(start: number): number {
    let at = start;
    while (isBlank(this.line[at]) && !this.endsField(at)) at++;
    return at;
  }

  private plain(): string {
    const start = this.at;
    const end = this.line.indexOf(this.sep, start);
    this.at = end < 0 ? this.line.length : end;
    const text = this.line.slice(start, this.at);
    return this.options.ignoreTrailingWhiteSpace ? withoutTrailingBlanks(text) : text;
  }

  private quoted(): string {
    const { line, quote, escape: escaper } = this;
    if (this.at === line.length - 1) return this.plain();
    let text = '';
    for (this.at++; this.at < line.length; this.at++) {
      const [character, next] = [line[this.at], line[this.at + 1]];
      if (character === escaper && next === undefined) continue;
      if (character === escaper && (next === quote || next === escaper)) text += line[++this.at];
      else if (character !== quote || next === quote) text += character;
      else {
        const end = this.afterBlanks(this.at + 1);
        // Text after the closing quote makes both quotes plain text.
        if (!this.endsField(end)) return (next === escaper ? '' : quote) + text + this.plain();
        this.at = end;
        break;
      }
    }
    return text;
  }
}

/** A field is null if it is empty and unquoted, or equals `nullValue`. An empty line has no fields. */
export function splitCsvLine(line: string, options: CsvLineOptions): (string | null)[] {
  return line === '' ? [] : new LineSplitter(line, options).fields();
}
