import { badArgument } from '../errors.ts';
import { asText } from '../json.ts';
import { computed } from '../properties.ts';
import type { Site } from '../site/state.ts';
import { snapshotParts } from '../snapshot-parts.ts';
import { folder } from './folder.ts';
import { web } from './web.ts';

declare module '../site/state.ts' {
  interface Site {
    welcomePage?: string;
  }
}

export function homePageOf(site: Site): string {
  return site.welcomePage ?? 'SitePages/Home.aspx';
}

web.extend({ properties: { WelcomePage: computed(homePageOf) } });

// The web's own WelcomePage is read-only. It is set on the root folder, which does not look for the page.
const ofOtherFolders = { ...folder.definition, property: folder.shape.properties.WelcomePage };

folder.extend({
  properties: {
    WelcomePage: {
      writable: true,
      get: (target, context) =>
        target.list
          ? (ofOtherFolders.property?.get(target, context) ?? '')
          : homePageOf(target.site),
    },
  },
});

folder.definition.update = (target, changes, context) => {
  const { WelcomePage, ...others } = changes;
  if (target.list || WelcomePage === undefined || Object.keys(others).length > 0)
    return ofOtherFolders.update?.(target, changes, context);
  // Unverified: the wording.
  if (/^\/|\.\.|:/.test(asText(WelcomePage)))
    throw badArgument('The WelcomePage property must be a path that is relative to the folder.');
  target.site.welcomePage = asText(WelcomePage);
};

snapshotParts.site.homePage = homePageOf;
