import * as core from '@actions/core';
import { InvalidInput } from '../errors/sitewright-error.ts';
import { translate } from '../errors/translate.ts';
import { Report } from './report.ts';
import { run } from './run.ts';

const report = new Report();
try {
  await run(report);
} catch (thrown) {
  if (thrown instanceof InvalidInput) report.diagnostics(thrown.diagnostics);
  else report.failure(translate(thrown));
  process.exitCode = core.ExitCode.Failure;
}
await report.finish();
