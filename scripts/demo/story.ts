import { isDeepStrictEqual } from 'node:util';
import type { Narrator } from './narrator.ts';
import type { Stage } from './stage.ts';

const model = 'models/projects.yml';

export async function tellStory(stage: Stage, narrator: Narrator): Promise<void> {
  for (const scene of [firstRelease, failingRelease, goodUpgrade, rollback])
    await scene(stage, narrator);
}

async function firstRelease(stage: Stage, narrator: Narrator): Promise<void> {
  narrator.scene('The tag v1.0.0 is pushed. SharePoint throttles the first write.');
  stage.throttleFirstWrite();
  const { exitCode, lines, outputs } = await stage.pushTag('v1.0.0');
  narrator.check('The step succeeded.', exitCode === 0);
  narrator.check(
    'The throttled call was retried.',
    lines.some((line) => line.includes('throttling')),
  );

  const view = await stage.list('Lists/Projects').defaultView();
  narrator.check(
    'Projects opens with "Open projects", at the row limit for production.',
    view.Title === 'Open projects' && view.RowLimit === 100,
  );
  narrator.check(
    'A signed webhook announced it.',
    await stage.announced(outputs['deployment-id'], 'succeeded'),
  );

  await stage.list('Lists/Clients').items.add({ Title: 'Fabrikam', City: 'Oslo' });
  await stage
    .list('Lists/Projects')
    .items.add({ Title: 'New office', ProjectCode: 'P-1', ClientId: 1 });
  narrator.quote('(People enter a client and a project.)');
}

async function failingRelease(stage: Stage, narrator: Narrator): Promise<void> {
  narrator.scene(
    'v2.0.0 opens a change ticket, then adds columns and a list. The title of that list is taken.',
  );
  const steps = `steps:
  - http: { method: POST, url: ${stage.desk.url}/changes }
    rollback: { method: DELETE, url: '/changes/\${{ reply.json.id }}' }
  - deploy
`;
  await stage.edit('sitewright.yml', 'environments:', `${steps}\nenvironments:`);
  await stage.edit(model, 'title: Project code', 'title: Project number');
  const website = '      - { name: Website, type: URL }';
  const line = await stage.edit(
    model,
    website,
    `${website}
      - { name: Country, type: Text }
      - { name: Industry, type: Text }

  - { url: Lists/Risks, title: Documents }`,
  );
  const before = stage.snapshot();
  const { exitCode, outputs, annotations } = await stage.pushTag('v2.0.0');
  narrator.check(
    'The step failed midway, as rolled-back.',
    exitCode === 1 && outputs.status === 'rolled-back',
  );
  narrator.check(
    `The translated error points at ${model}, line ${line}.`,
    annotations.some(
      (each) => each.title === 'list-title-taken' && each.file === model && each.line === `${line}`,
    ),
  );
  narrator.check('The site is exactly as it was.', isDeepStrictEqual(stage.snapshot(), before));
  narrator.check(
    'The ticket that it opened was withdrawn.',
    stage.desk.tickets.get('CHG-1') === 'withdrawn',
  );
  narrator.check(
    'A signed webhook announced it.',
    await stage.announced(outputs['deployment-id'], 'rolled-back'),
  );
}

async function goodUpgrade(stage: Stage, narrator: Narrator): Promise<void> {
  narrator.scene('v2.0.1 corrects the title.');
  await stage.edit(model, 'title: Documents', 'title: Risks');
  narrator.check('The step succeeded.', (await stage.pushTag('v2.0.1')).exitCode === 0);
  narrator.check('Its ticket stays open.', stage.desk.tickets.get('CHG-2') === 'open');
  const columns = await stage.columnsOf('Lists/Clients');
  narrator.check(
    'The site has Risks, Country and Industry, and the new column title.',
    'Lists/Risks' in stage.snapshot().lists &&
      columns.includes('Country') &&
      columns.includes('Industry') &&
      (await codeTitle(stage)) === 'Project number',
  );
  await stage.list('Lists/Clients').items.getById(1).update({ Country: 'Norway' });
  narrator.quote("(Someone fills in a client's country.)");
}

async function rollback(stage: Stage, narrator: Narrator): Promise<void> {
  narrator.scene('A signed webhook asks for the previous release.');
  const ended = await stage.rollBack('Contoso.Intranet');
  narrator.check(
    'The site is back at 1.0.0.',
    ended?.status === 'succeeded' && ended.version === '1.0.0',
  );
  narrator.check(
    'Risks and Industry, which were empty, are gone, and the old column title is back.',
    !('Lists/Risks' in stage.snapshot().lists) &&
      !(await stage.columnsOf('Lists/Clients')).includes('Industry') &&
      (await codeTitle(stage)) === 'Project code',
  );
  narrator.check(
    'The ticket of v2.0.1 was withdrawn.',
    stage.desk.tickets.get('CHG-2') === 'withdrawn',
  );
  const [client] = await stage.list('Lists/Clients').items<{ Country?: string }[]>();
  const [project] = await stage.list('Lists/Projects').items<{ ProjectCode?: string }[]>();
  narrator.check(
    'All that people entered is still there, Country included.',
    client?.Country === 'Norway' && project?.ProjectCode === 'P-1',
  );
}

async function codeTitle(stage: Stage): Promise<string> {
  return (await stage.list('Lists/Projects').fields.getByInternalNameOrTitle('ProjectCode')())
    .Title;
}
