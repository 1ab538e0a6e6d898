import { UnavailableError } from '../../support/errors.ts';
import type { Output } from '../../support/output.ts';

/** Prints what stands in for a value, such as <optimized out>. */
export function printMarker(text: string, out: Output): void {
  out.field('value', `<${text}>`, 'metadata');
}

export function printError(error: Error, out: Output): void {
  printMarker(error instanceof UnavailableError ? 'unavailable' : `error: ${error.message}`, out);
}
