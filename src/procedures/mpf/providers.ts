import type { ProcedureName } from '../../model/procedure/request.ts';
import { type Lookup, setError } from '../error-provider.ts';
import { Arguments } from './arguments.ts';
import { type Invocation, sendRequest } from './http-provider.ts';

function lookupIn(input: Arguments): Lookup {
  return {
    context: input.required('errorMessageContext'),
    locId: input.count('locId')?.toString(),
    errorSet: input.text('errorSet'),
    mustHandleError: input.flag('mustHandleError'),
  };
}

/** Each reads its input from `executeData`, and leaves its output there. */
export const providers: Record<ProcedureName, (invocation: Invocation) => Promise<void>> = {
  SetError({ session, executeData }) {
    const input = new Arguments(executeData);
    const code = input.code('hr');
    const message = input.exactText('desc')?.trim() ?? input.missing('desc');
    return session.raise(setError(session.caught?.failure, code, message));
  },
  TranslateProvisioningError: ({ session, executeData }) =>
    session.translate(lookupIn(new Arguments(executeData))),
  TranslateUserError({ session, executeData }) {
    const input = new Arguments(executeData);
    return session.translate({ ...lookupIn(input), code: input.code('errorMessageCode') });
  },
  SoapRequest: (call) => sendRequest(call, { soap: true, rollsBack: true }),
  SoapRequestWithNoRollback: (call) => sendRequest(call, { soap: true, rollsBack: false }),
  HttpRequest: (call) => sendRequest(call, { soap: false, rollsBack: true }),
  HttpRequestWithNoRollback: (call) => sendRequest(call, { soap: false, rollsBack: false }),
};
