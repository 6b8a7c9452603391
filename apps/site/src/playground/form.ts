// A view's settings live in the URL. Reading them also lists the controls that change them.

export interface RangeOptions {
  readonly initial: number;
  readonly min: number;
  readonly max: number;
  readonly step: number;
  /** Spreads the slider evenly over the decades. */
  readonly isLogarithmic?: boolean;
}

interface Named {
  readonly name: string;
  readonly label: string;
  readonly hint?: string;
}

export type Control = Named &
  (
    | ({ readonly type: "range"; readonly value: number } & RangeOptions)
    | { readonly type: "choice"; readonly value: string; readonly options: readonly string[] }
    | { readonly type: "several"; readonly value: readonly string[]; readonly options: readonly string[] }
    | { readonly type: "check"; readonly value: boolean }
    | { readonly type: "text"; readonly value: string }
    | { readonly type: "file" | "note" }
  );

export class Form {
  readonly controls: Control[] = [];
  /** Values of the URL that were not usable. */
  readonly warnings: string[] = [];

  constructor(private readonly query: URLSearchParams) {}

  private read<T>(name: string, initial: T, expected: string, parse: (text: string) => T | undefined): T {
    const text = this.query.get(name);
    const value = text === null ? initial : parse(text);
    if (value === undefined)
      this.warnings.push(`In the address, ${name} must be ${expected}, so it was reset to ${initial}.`);
    return value ?? initial;
  }

  range(name: string, label: string, options: RangeOptions): number {
    const { initial, min, max } = options;
    const value = this.read(name, initial, `a number from ${min} to ${max}`, (text) =>
      text.trim() && Number(text) >= min && Number(text) <= max ? Number(text) : undefined,
    );
    this.controls.push({ type: "range", name, label, value, ...options });
    return value;
  }

  choice<T extends string>(name: string, label: string, options: readonly T[], initial: T): T {
    const value = this.read(name, initial, "one of its list", (text) => options.find((one) => one === text));
    this.controls.push({ type: "choice", name, label, value, options });
    return value;
  }

  several(name: string, label: string, options: readonly string[], initial: readonly string[]) {
    const value = this.read(name, initial, "among its list", (text) => {
      const chosen = text.split(",").filter(Boolean);
      return chosen.every((one) => options.includes(one)) ? [...new Set(chosen)] : undefined;
    });
    this.controls.push({ type: "several", name, label, value, options });
    return value;
  }

  check(name: string, label: string, initial: boolean): boolean {
    const value = this.read(name, initial, "true or false", (text) =>
      [true, false].find((one) => String(one) === text),
    );
    this.controls.push({ type: "check", name, label, value });
    return value;
  }

  text(name: string, label: string, initial: string, hint?: string): string {
    const value = this.query.get(name) ?? initial;
    this.controls.push({ type: "text", name, label, value, hint });
    return value;
  }

  seed(): number {
    return this.range("seed", "Seed", { initial: 1, min: 1, max: 100, step: 1 });
  }

  note(text: string): void {
    this.controls.push({ type: "note", name: "note", label: text });
  }

  /** The file itself is not in the URL. */
  file(label: string, hint: string): void {
    this.controls.push({ type: "file", name: "file", label, hint });
  }
}

/** The numbers of a text such as "3,4 5,6", or undefined unless they come in pairs. */
export function pairsIn(text: string): [number, number][] | undefined {
  const numbers = text
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(Number);
  if (numbers.length % 2 === 1 || !numbers.every(Number.isFinite)) return undefined;
  return numbers.flatMap((x, i) => (i % 2 === 0 ? [[x, numbers[i + 1]]] : []));
}
