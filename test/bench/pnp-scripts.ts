// What a team would write by hand for the fields, lists and views of the reference model.
import { pnp } from '../support/pnpjs.ts';
import { fieldNames, listNames, viewNames } from './reference-model.ts';

const fieldXml = (name: string) => `<Field Type="Text" Name="${name}" DisplayName="${name}" />`;

function callsOn(web: ReturnType<typeof pnp>['web']) {
  return [
    ...fieldNames.map((name) => () => web.fields.createFieldAsXml(fieldXml(name))),
    ...listNames.map((name) => () => web.lists.add(name)),
    ...listNames.flatMap((list) =>
      viewNames.map((view) => () => web.lists.getByTitle(list).views.add(view)),
    ),
  ];
}

export async function sequentialScript(site: string) {
  for (const call of callsOn(pnp(site).web)) await call();
}

/** In as few batches as there can be: the parts of one run in order, so views can follow lists. */
export async function batchedScript(site: string) {
  const [batched, execute] = pnp(site).batched({ maxRequests: 100 });
  const replies = callsOn(batched.web).map((call) => call());
  await execute();
  await Promise.all(replies);
}
