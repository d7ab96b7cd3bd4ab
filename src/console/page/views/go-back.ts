import type { Inventory } from '../../shapes/sites.ts';
import { get } from '../api.ts';
import { h, redraw } from '../dom.ts';
import { checkbox } from '../form/plain.ts';
import { faultRegion, heading, linkButton, siteLink, working } from '../parts.ts';
import { review } from '../review.ts';
import { to, type View } from '../screen.ts';
import { titleOf } from '../words.ts';

/** The preview of a rollback or an uninstall. */
export function goBackView(operation: 'rollback' | 'uninstall'): View {
  return async (screen) => {
    const { site = '', id = '', version } = screen.query;
    const intent = { operation, site, package: id, version };
    const along = h('input', { type: 'checkbox' });
    const plan = (): Promise<HTMLElement> =>
      review(
        screen,
        { ...intent, withDependencies: along.checked },
        linkButton(to('site', { site }), 'Cancel'),
      );
    const [first, { packages }] = await Promise.all([
      plan(),
      get<Inventory>('sites/inventory', { site }),
    ]);

    const region = h('div', '', first);
    const faults = faultRegion();
    // The box stands still while its plan is made, so that the two always agree.
    along.addEventListener('click', (event) => {
      if (along.ariaDisabled) event.preventDefault();
    });
    along.addEventListener('change', () => {
      redraw(region);
      void working(along, faults, async () => redraw(region, await plan()));
    });
    const hasDependencies = packages.some((each) => each.id === id && each.dependencies.length > 0);
    screen.show(
      h(
        'div',
        'narrow stack',
        heading({
          back: siteLink(site),
          title: titleOf(intent),
          lead: ['What would happen at ', site],
        }),
        operation === 'rollback' &&
          hasDependencies &&
          checkbox(
            'Take its dependencies back too',
            along,
            'As far as the same deployments changed them.',
          ),
        faults,
        region,
      ),
    );
  };
}
