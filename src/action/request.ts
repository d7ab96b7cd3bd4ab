import { readGivenValues } from '../formats/given-values.ts';
import type { Package } from '../packaging/package.ts';
import { valueOf } from '../pipeline/checked.ts';
import { deployRequest } from '../pipeline/deploy-request.ts';
import type { DeployRequest } from '../pipeline/deployment.ts';
import type { Inputs } from './inputs.ts';

export async function requestFor(
  item: Package,
  inputs: Inputs,
): Promise<Omit<DeployRequest, 'path'>> {
  const parameters = valueOf(await readGivenValues(item.solution.parameters, inputs.given));
  return deployRequest(item, { ...inputs.destination, parameters });
}
