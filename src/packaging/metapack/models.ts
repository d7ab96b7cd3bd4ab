import { SitewrightError } from '../../errors/sitewright-error.ts';
import { formatNamed } from '../../formats/custom-format.ts';
import { readCustomModel } from '../../formats/custom-model.ts';
import { readPnpPackage } from '../../formats/pnp/read-template.ts';
import type { ModelReader } from '../../formats/read-models.ts';
import { readSpmeta2Model } from '../../formats/spmeta2/read-model.ts';
import { optionOf } from '../../model/options.ts';
import type { Metadata } from '../../model/solution.ts';
import { listOf, show } from '../../model/wording.ts';
import type { ContainedModel } from './contents.ts';
import { providers } from './providers.ts';

/** One model to read, and the means of reading it. */
export interface ModelPart extends ContainedModel {
  file: string;
  read: ModelReader;
}

const readSpmeta2: ModelReader = ({ content, file }) =>
  Promise.resolve(readSpmeta2Model(content, file));

const readPnp: ModelReader = ({ content, file, parameters }) =>
  readPnpPackage(content, file, parameters);

function checkProvider(id: string, provider: string | undefined): void {
  const known = Object.values(providers);
  if (!provider || known.some((name) => name.toLowerCase() === provider.toLowerCase())) return;
  throw new SitewrightError(
    'unknown-provider',
    `${id} needs the provider ${show(provider)}. ${listOf(known, 'and')} are built in; a program ` +
      "can add another with the library's registerFormat.",
  );
}

/** The two providers' models are told apart by their bytes, so a package need not name one. */
export function partsOf({ id, options }: Metadata, models: ContainedModel[]): ModelPart[] {
  const provider = optionOf(options, 'provider');
  const custom = formatNamed(provider);
  if (!custom) checkProvider(id, provider);

  const parts: ModelPart[] = [];
  for (const [index, model] of models.entries()) {
    // The entries have random names, so messages count the models in their order instead.
    const name = `${id}/model-${index + 1}`;
    if (custom) {
      parts.push({ ...model, file: name, read: (file) => readCustomModel(custom, file) });
    } else if (model.content.toString('latin1', 0, 2) === 'PK') {
      parts.push({ ...model, file: `${name}.pnp`, read: readPnp });
    } else {
      parts.push({ ...model, file: `${name}.xml`, read: readSpmeta2 });
    }
  }
  return parts;
}
