/** What is wrong with an expression. Whoever knows where it was written turns this into a problem. */
export class ExpressionError extends Error {
  readonly fix?: string;
  /** The text to point at. */
  readonly token?: string;
  /** The variable whose value is at fault. */
  readonly variable?: string;
  /** A value that it needs is not there. */
  readonly missing?: boolean;

  constructor(message: string, details: Pick<ExpressionError, "fix" | "token" | "variable" | "missing"> = {}) {
    super(message);
    this.fix = details.fix;
    this.token = details.token;
    this.variable = details.variable;
    this.missing = details.missing;
  }
}
