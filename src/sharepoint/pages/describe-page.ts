import type { PageDefinition } from '../../model/kinds/page.ts';
import { clash, type Describer, missing } from '../describer.ts';
import { idOf } from '../identity.ts';
import { linkUrl } from '../navigation/link-urls.ts';
import { stated } from '../values.ts';
import { canvasOf, titleAreaOf } from './canvas.ts';
import { pageAt, pagePathOf, pagesLibrary, pageSubject } from './live-page.ts';

export const describePage: Describer = async (node, _parent, scope) => {
  const { site } = scope;
  const page = node.definition as PageDefinition;
  const path = pagePathOf(page.name);
  if (await site.exists()) {
    if (!scope.names.list(pagesLibrary))
      return missing(`the library ${pagesLibrary}`, node, 'name', scope);
    if ((await pageAt(path, site)) === 'classic') {
      const message = `${path} is a classic page, which cannot become a modern one. Rename it, or choose another name.`;
      clash(message, node, 'name', scope);
    }
  }

  const image = page.titleArea?.image ? linkUrl(page.titleArea.image, site) : undefined;
  const draft = page.publish === false;
  return {
    target: {
      ...pageSubject(path),
      address: { path, overwrite: page.overwrite ?? false, draft },
      values: stated({
        Title: page.title,
        Description: page.description,
        Layout: page.layout,
        TitleArea: page.titleArea && titleAreaOf({ ...page.titleArea, image }),
        Canvas: page.sections && canvasOf(page.sections, path),
        News: page.news,
        Comments: page.comments,
        State: draft ? 'Draft' : 'Published',
      }),
      initial: { Title: page.name.replace(/\.aspx$/i, ''), Layout: 'Article' },
      needs: [idOf.list(pagesLibrary)],
    },
  };
};
