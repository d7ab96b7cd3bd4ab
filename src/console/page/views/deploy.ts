import type { Intent } from '../../shapes/deployments.ts';
import type { Form, PackageDetails, Packages } from '../../shapes/packages.ts';
import type { Sites } from '../../shapes/sites.ts';
import { get, path } from '../api.ts';
import { type Content, h, redraw } from '../dom.ts';
import { checkbox, labelled, option, stepForm } from '../form/plain.ts';
import { valuesForm } from '../form/values.ts';
import { notice } from '../notices.ts';
import { button, empty, faultRegion, heading, linkButton, working } from '../parts.ts';
import { review } from '../review.ts';
import { type Screen, to } from '../screen.ts';
import { siteName } from '../words.ts';
import { type Destination, destinationPicker } from './destination.ts';

const steps = ['Site', 'Values', 'Review'];

function showStep(
  screen: Screen,
  index: number,
  title: string,
  lead: Content,
  content: Content,
): void {
  const items = steps.map((name, at) =>
    h('li', { class: at < index && 'done', 'aria-current': at === index && 'step' }, name),
  );
  screen.show(
    h(
      'div',
      'narrow stack',
      h('ol', { class: 'steps', 'aria-label': 'Steps' }, items),
      heading({ title, lead }),
      content,
    ),
  );
}

function leadFor({ id, version }: PackageDetails, site: string): Content {
  return [
    h('strong', '', `${id} ${version}`),
    ' to ',
    h('strong', '', siteName(site)),
    ' at ',
    site,
  ];
}

async function showReview(
  screen: Screen,
  details: PackageDetails,
  intent: Intent,
  back: () => void,
): Promise<void> {
  const plan = await review(screen, intent, button('Back', back));
  const calls =
    details.hasSteps &&
    notice(
      'plain',
      'This package also runs steps of its own',
      h('p', '', 'The plan does not list their calls to other systems.'),
    );
  showStep(screen, 2, 'Review the plan', ['What would happen at ', intent.site], [calls, plan]);
}

/** Gives the function that shows the step. Its form lives on, so going back loses nothing. */
async function valuesStep(
  screen: Screen,
  { id, version, site }: Destination,
  back: () => void,
): Promise<() => void> {
  const formFor = (environment?: string): Promise<Form> =>
    get(path('packages', id, version, 'form'), { site, environment });
  const [details, first] = await Promise.all([
    get<PackageDetails>(path('packages', id), { version }),
    formFor(),
  ]);
  const { largestFileBytes } = screen.session;
  let values = valuesForm(first, largestFileBytes);
  let environment: string | undefined;
  const fields = h('div', 'stack', values.content);

  const usual = first.environment ? `The environment ${first.environment}` : 'The defaults';
  const start = h(
    'select',
    '',
    option('', '', first.installed ? `The values of the installed ${first.installed}` : usual),
    details.environments
      .filter((name) => first.installed || name !== first.environment)
      .map((name) => option(name, undefined, `The environment ${name}`)),
  );
  const faults = faultRegion();
  async function restart(): Promise<void> {
    // The choice may change again while the form is fetched.
    while ((start.value || undefined) !== environment) {
      const chosen = start.value || undefined;
      try {
        values = valuesForm(await formFor(chosen), largestFileBytes);
      } catch (thrown) {
        start.value = environment ?? '';
        throw thrown;
      }
      environment = chosen;
      redraw(fields, values.content);
    }
  }
  start.addEventListener('change', () => void working(start, faults, restart));

  const skip = h('input', { type: 'checkbox' });
  const form = stepForm({
    content: [
      start.length > 1 && labelled('Start from', start),
      faults,
      fields,
      details.unsupported.length > 0 &&
        checkbox('Leave out what Sitewright cannot deploy', skip, details.unsupported.join('; ')),
    ],
    back: button('Back', back),
    next: 'Review the plan',
    async submit() {
      const parameters = await values.collect();
      if (!parameters) return;
      const options = { environment, parameters, skipUnsupported: skip.checked };
      await showReview(
        screen,
        details,
        { operation: 'deploy', site: first.site, package: id, version, ...options },
        show,
      );
    },
  });
  function show(): void {
    showStep(screen, 1, 'Fill in the values', leadFor(details, first.site), form);
  }
  return show;
}

export async function deployView(screen: Screen): Promise<void> {
  const [{ packages }, sites] = await Promise.all([get<Packages>('packages'), get<Sites>('sites')]);
  const { id, site } = screen.query;
  const isPublished = packages.some(
    (each) => each.id.toLowerCase() === (id ?? each.id).toLowerCase(),
  );
  if (!isPublished) {
    const advice = "The console deploys what is published in the function app's storage.";
    return screen.show(
      heading({ title: 'Deploy' }),
      empty(id ? `${id} is not published` : 'No packages yet', advice),
    );
  }

  const picker = destinationPicker(packages, sites, screen.query);
  let next: { key: string; show: () => void } | undefined;
  const form = stepForm({
    content: picker.element,
    back: linkButton(
      site ? to('site', { site }) : id ? to('package', { id }) : to('packages'),
      'Cancel',
    ),
    next: 'Continue',
    async submit() {
      const destination = picker.read();
      if (!destination) return;
      const key = JSON.stringify(destination);
      if (next?.key !== key) next = { key, show: await valuesStep(screen, destination, show) };
      next.show();
    },
  });
  function show(): void {
    showStep(
      screen,
      0,
      'Choose a site',
      'Nothing changes until you have seen the plan and confirmed it.',
      form,
    );
  }
  show();
}
