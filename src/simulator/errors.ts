export const spException = 'Microsoft.SharePoint.SPException';
const client = 'Microsoft.SharePoint.Client';

/** A refusal, which REST reports with its status and CSOM inside a 200. */
export class ServiceError extends Error {
  readonly status: number;
  readonly code: number;
  readonly exception: string;

  constructor(status: number, code: number, exception: string, message: string) {
    super(message);
    this.status = status;
    this.code = code;
    this.exception = exception;
  }
}

/** Anything else that is thrown is a fault of the simulator, and says so. */
export function asServiceError(thrown: unknown): ServiceError {
  if (thrown instanceof ServiceError) return thrown;
  const detail = thrown instanceof Error ? thrown.stack : String(thrown);
  return new ServiceError(500, -1, 'Sitewright.SimulatorError', `The simulator failed: ${detail}`);
}

export function refused(message: string, code = -2146232832, status = 500): ServiceError {
  return new ServiceError(status, code, spException, message);
}

export function badArgument(
  message = 'Value does not fall within the expected range.',
): ServiceError {
  return new ServiceError(400, -2147024809, 'System.ArgumentException', message);
}

export function outOfRange(parameter: string): ServiceError {
  const message = `Specified argument was out of the range of valid values.\r\nParameter name: ${parameter}`;
  return new ServiceError(400, -2146233086, 'System.ArgumentOutOfRangeException', message);
}

export function invalidOperation(message: string): ServiceError {
  return new ServiceError(500, -1, 'System.InvalidOperationException', message);
}

export function notSupported(message: string): ServiceError {
  return new ServiceError(500, -2146233067, 'System.NotSupportedException', message);
}

export function invalidQuery(message: string): ServiceError {
  return new ServiceError(400, -1, `${client}.InvalidClientQueryException`, message);
}

export function invalidJson(): ServiceError {
  return invalidQuery('Invalid JSON. A token was not recognized in the JSON content.');
}

export function unknownType(name: string): ServiceError {
  return invalidQuery(
    `A type named '${name}' could not be resolved by the model. When a model is available, each type name must resolve to a valid type.`,
  );
}

export function invalidOData(message: string): ServiceError {
  return new ServiceError(400, -1, 'Microsoft.Data.OData.ODataException', message);
}

export function clientServiceError(status: number, message: string): ServiceError {
  return new ServiceError(status, -1, `${client}.ClientServiceException`, message);
}

export function noSuchResource(name: string): ServiceError {
  const message = `Cannot find resource for the request ${name}.`;
  return new ServiceError(404, -1, `${client}.ResourceNotFoundException`, message);
}

export function noSuchProperty(name: string, type: string): ServiceError {
  return invalidQuery(
    `The property '${name}' does not exist on type '${type}'. Make sure to only use property names that are defined by the type.`,
  );
}

export function noSuchColumn(name: string): ServiceError {
  return badArgument(`Column '${name}' does not exist. It may have been deleted by another user.`);
}

// Unverified: the code.
export function duplicateField(name: string): ServiceError {
  return refused(`A duplicate field name "${name}" was found.`);
}

export function fileNotFound(): ServiceError {
  return new ServiceError(404, -2147024894, 'System.IO.FileNotFoundException', 'File Not Found.');
}

export function accessDenied(): ServiceError {
  const message =
    'Access denied. You do not have permission to perform this action or access this resource.';
  return new ServiceError(403, -2147024891, 'System.UnauthorizedAccessException', message);
}

export function tooLarge(limit: number): ServiceError {
  return invalidQuery(
    `The request message is too big. The server does not allow messages larger than ${limit} bytes.`,
  );
}

export function timedOut(): ServiceError {
  const exception = `${client}.ClientServiceTimeoutException`;
  return new ServiceError(500, -2146233083, exception, 'The operation has timed out.');
}

export function saveConflict(): ServiceError {
  const message =
    'Save Conflict.\n\nYour changes conflict with those made concurrently by another user. If you want your changes to be applied, click Back in your Web browser, refresh the page, and resubmit your changes.';
  return refused(message, -2130575305, 409);
}
