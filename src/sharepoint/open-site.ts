import type { Pace } from '../engine/pace.ts';
import { contentTypeBinding } from './resources/content-type-binding.ts';
import { contentTypeOrder } from './resources/content-type-order.ts';
import { contentType } from './resources/content-type.ts';
import { defaultView } from './resources/default-view.ts';
import { fieldLink } from './resources/field-link.ts';
import { fieldOrder } from './resources/field-order.ts';
import { field, listField } from './resources/field.ts';
import { galleryResources } from './resources/gallery.ts';
import { list } from './resources/list.ts';
import { view } from './resources/view.ts';
import { withSecrets } from './secrets.ts';
import { Site, type SiteResource } from './site.ts';
import { fillListIds } from './tokens.ts';
import type { Settings } from './wire/credentials.ts';

const modelResources: SiteResource<unknown>[] = [
  field,
  contentType,
  fieldLink,
  fieldOrder,
  list,
  listField,
  contentTypeBinding,
  contentTypeOrder,
  view,
  defaultView,
];

export function openSite(url: string, settings: Settings, pace: Pace): Site {
  // Release records hold the marks of secrets, which must stay marks.
  const resources = [
    ...modelResources.map((resource) => withSecrets(resource, settings)),
    ...galleryResources,
  ];
  return new Site({ url, settings, pace, resources, resolve: fillListIds });
}
