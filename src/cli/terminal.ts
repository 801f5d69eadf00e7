import { constants } from 'node:os';
import { cancellation } from '../host/jobs.ts';
import { InputError, problemsOf, type Problem } from '../project/problems.ts';
import { IncompleteError, type FailedResults } from '../protocol/results.ts';
import { printable, printableJson } from './text.ts';

const CLEAN_UP_MILLISECONDS = 5000;

/** All that a command says to its user. With `json`, standard output gets one document and nothing else. */
export class Terminal {
  readonly #json: boolean;
  #answered = false;
  #interruption: NodeJS.Signals | undefined;

  constructor(json: boolean) {
    this.#json = json;
  }

  /** The signal that asked the command to end, if one has. */
  get interruption(): NodeJS.Signals | undefined {
    return this.#interruption;
  }

  /** The command's answer: `document` for a program, `lines` for a person. */
  answer(document: unknown, lines: string[] = []): void {
    if (!this.#json) this.print(lines);
    else if (!this.#answered) process.stdout.write(`${printableJson(document)}\n`);
    this.#answered = true;
  }

  /** A part of the answer, for a person. */
  print(lines: string[]): void {
    if (!this.#json) process.stdout.write(lines.map((line) => `${line}\n`).join(''));
  }

  note(text: string): void {
    process.stderr.write(`${text.split('\n').map(printable).join('\n  ')}\n`);
  }

  problems(severity: 'warning' | 'error', problems: Problem[]): void {
    for (const { path, message } of problems) this.note(`${severity}: ${path && `${printable(path)}: `}${message}`);
  }

  /** Reports anything thrown, and sets the exit status. */
  fail(error: unknown): void {
    if (process.env.PERMEA_DEBUG) console.error(error);
    const errors = this.#interruption ? [cancellation] : problemsOf(error);
    this.problems('error', errors);
    const results: FailedResults = error instanceof IncompleteError ? error.results : { status: 'failed', errors };
    this.answer(results);
    if (this.#interruption) process.exitCode = 128 + constants.signals[this.#interruption];
    else process.exitCode = error instanceof InputError ? 2 : 1;
  }

  /** Turns Ctrl-C, and the other requests to end, into a signal, so that a command can clean up. */
  catchInterruptions(): AbortSignal {
    const controller = new AbortController();
    for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
      // Not `once`: npm passes on the Ctrl-C that the terminal has sent already.
      process.on(name, () => {
        this.#interruption ??= name;
        controller.abort();
        // A command that is stuck, say on a file that never answers, is ended by the signal after all.
        setTimeout(() => process.removeAllListeners(name).kill(process.pid, name), CLEAN_UP_MILLISECONDS).unref();
      });
    }
    return controller.signal;
  }
}
