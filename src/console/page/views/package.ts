import type { PackageDetails, Parameter } from '../../shapes/packages.ts';
import { get, path } from '../api.ts';
import { type Content, h } from '../dom.ts';
import { facts, notice } from '../notices.ts';
import { heading, link, linkButton, row, rows, section, version } from '../parts.ts';
import { type Screen, to } from '../screen.ts';
import { capitalised, inWords } from '../words.ts';

function parameterRow(parameter: Parameter): HTMLElement {
  const { name, title = inWords(name), description, type, required, default: usual } = parameter;
  const need = required ? 'Required' : 'Optional';
  return row(
    [title, h('code', 'quiet', name)],
    description,
    h('span', 'quiet', usual === undefined ? need : `Default: ${usual}`),
    h('span', 'tag', type),
  );
}

function about(details: PackageDetails): Content {
  const { releaseNotes, parameters, contents, unsupported } = details;
  const counts = contents.map(({ kind, count }) =>
    h('li', '', capitalised(kind), h('strong', '', String(count))),
  );
  return [
    unsupported.length > 0 &&
      notice(
        'caution',
        'Sitewright cannot deploy all of this package',
        h(
          'ul',
          '',
          unsupported.map((what) => h('li', '', what)),
        ),
      ),
    releaseNotes && section('Release notes', h('p', 'card prose', releaseNotes)),
    counts.length > 0 && section('Contents', h('ul', 'tiles', counts)),
    parameters.length > 0 && section('Parameters', rows(parameters.map(parameterRow))),
  ];
}

function aside(details: PackageDetails): Content {
  const { id, authors, dependencies, environments, hasSteps } = details;
  const versions = details.versions.map((each) => {
    const isShown = each === details.version.toLowerCase();
    return h(
      'li',
      '',
      h(
        'a',
        { href: to('package', { id, version: each }), 'aria-current': isShown && 'true' },
        each,
      ),
    );
  });
  const needs = dependencies.map((each) =>
    h('div', '', link(to('package', { id: each.id }), each.id), ' ', h('code', '', each.range)),
  );
  return [
    section('Versions', h('ul', 'card versions', versions)),
    section(
      'About',
      facts([
        ['Id', id],
        ['Authors', authors],
        ['Needs', needs.length > 0 && needs],
        ['Environments', environments.join(', ')],
        ['Steps', hasSteps && 'It runs steps of its own'],
      ]),
    ),
  ];
}

export async function packageView(screen: Screen): Promise<void> {
  const { id = '', version: wanted } = screen.query;
  const details = await get<PackageDetails>(path('packages', id), { version: wanted });
  const label = screen.session.role === 'deployer' ? 'Deploy…' : 'Plan…';
  screen.show(
    heading({
      back: link(to('packages'), 'Packages'),
      title: details.title ?? details.id,
      mark: version(details.version),
      lead: details.description,
      actions: linkButton(
        to('deploy', { id: details.id, version: details.version }),
        label,
        'primary',
      ),
    }),
    h('div', 'columns', h('div', 'stack', about(details)), h('div', 'stack', aside(details))),
  );
}
