// A model's column values and the wire. Between the two, a value is text, a number, a flag, a day
// (`2027-01-31`), an instant in UTC, `{ url, description }`, a login, the text that a lookup shows,
// `{ term, id }`, or a list of these.
export { editedColumns, overwrittenColumns, sameColumnValue } from './compare-values.ts';
export { describeColumnValues } from './describe-values.ts';
export { columnSelect, columnValuesAt, readColumnValues } from './read-values.ts';
export { checkForm, formValues, writeColumnValues } from './write-values.ts';
